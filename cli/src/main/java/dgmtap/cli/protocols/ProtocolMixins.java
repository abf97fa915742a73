package dgmtap.cli.protocols;

import dgmtap.cli.protocols.dgmt.DgmtGenerateOptions;
import dgmtap.cli.protocols.dgmt.DgmtPeerOptions;
import dgmtap.cli.protocols.dgmt.DgmtPlayOptions;
import dgmtap.cli.protocols.dgmt.DgmtProbeOptions;
import dgmtap.cli.protocols.dgmt.DgmtProxyOptions;
import dgmtap.cli.protocols.dgmt.DgmtServerOptions;
import dgmtap.cli.protocols.rtype.RtypeOptions;
import dgmtap.cli.wiring.CommandOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * For each command, the protocols' own options, in the order of its help. A command includes its class as a picocli
 * mixin and never reads it: each protocol's wiring finds its part through {@link CommandOptions}.
 */
public final class ProtocolMixins {
    private ProtocolMixins() {}

    public static final class ForServer {
        @Mixin
        DgmtServerOptions dgmt = new DgmtServerOptions();

        @Mixin
        Selection selection = new Selection();
    }

    public static final class ForPeer {
        @Mixin
        DgmtPeerOptions dgmt = new DgmtPeerOptions();

        @Mixin
        Selection selection = new Selection();

        @Mixin
        DgmtPlayOptions dgmtPlay = new DgmtPlayOptions();
    }

    public static final class ForGenerate {
        @Mixin
        DgmtGenerateOptions dgmt = new DgmtGenerateOptions();

        @Mixin
        Selection selection = new Selection();

        @Mixin
        DgmtPlayOptions dgmtPlay = new DgmtPlayOptions();
    }

    public static final class ForProxy {
        @Mixin
        DgmtProxyOptions dgmt = new DgmtProxyOptions();
    }

    public static final class ForServerProbe {
        @Mixin
        DgmtProbeOptions.OfServer dgmt = new DgmtProbeOptions.OfServer();
    }

    public static final class ForPeerProbe {
        @Mixin
        DgmtProbeOptions.OfPeer dgmt = new DgmtProbeOptions.OfPeer();
    }

    /** Says which protocol a reference program speaks. */
    static final class Selection {
        @Option(
                names = "--protocol",
                paramLabel = "P",
                converter = ProtocolTable.Converter.class,
                description = "dgmt (default), dominate or rtype.")
        ProtocolTable protocol = ProtocolTable.DEFAULT;

        @Mixin
        RtypeOptions rtype = new RtypeOptions();
    }
}
