package dgmtap.reference.dgmt.probe;

import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.ProbeSuite;
import dgmtap.probe.UnreachableException;
import dgmtap.reference.dgmt.probe.peer.PeerProbe;
import dgmtap.reference.dgmt.probe.script.ProbeKeys;
import dgmtap.reference.dgmt.probe.server.ServerProbe;
import dgmtap.reference.dgmt.probe.server.cases.ServerCases;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The probe cases for DGMT servers and clients. */
public final class DgmtProbeSuite implements ProbeSuite {
    private final @Nullable Revision revision;
    private final boolean compatible;

    /**
     * @param revision the revision to speak to a server, or null for the newest that it accepts. A client is always
     *     answered in the revision of its own hello.
     * @param compatible whether to depart from the specification as the programs of 2011 need
     */
    public DgmtProbeSuite(@Nullable Revision revision, boolean compatible) {
        this.revision = revision;
        this.compatible = compatible;
    }

    @Override
    public List<CaseLabel> serverCases() {
        return ServerCases.all().labels();
    }

    @Override
    public List<CaseLabel> peerCases() {
        return PeerProbe.labels();
    }

    @Override
    public String probeServer(ProbeSettings settings, Endpoint server, Consumer<String> onRevision)
            throws UnreachableException {
        ServerProbe probe = new ServerProbe(settings, newKeys(settings), server);
        String spoken = probe.chooseRevision(revision).toString();
        onRevision.accept(spoken);
        if (compatible) {
            probe.useShortJoin();
        }
        probe.run(ServerCases.all());
        return spoken;
    }

    @Override
    public Optional<String> probePeer(
            ProbeSettings settings, Endpoint local, Duration userTimeout, Consumer<String> instructions)
            throws IOException {
        try (PeerProbe probe = new PeerProbe(settings, newKeys(settings), compatible, userTimeout, instructions)) {
            probe.listen(local);
            return probe.run().map(Revision::toString);
        }
    }

    private static ProbeKeys newKeys(ProbeSettings settings) {
        return new ProbeKeys(number -> settings.random());
    }
}
