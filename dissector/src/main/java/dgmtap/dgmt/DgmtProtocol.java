package dgmtap.dgmt;

import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.inspect.DgmtInspector;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtContent;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.dgmt.wire.Revision;
import dgmtap.finding.Rule;
import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Vocabulary;
import java.util.List;

/** DGMT and DGMTP2P as one protocol. It is immutable; each analysis gets an inspector of its own. */
public final class DgmtProtocol implements Protocol {
    private final DgmtOptions options;

    public DgmtProtocol(DgmtOptions options) {
        this.options = options;
    }

    @Override
    public List<String> names() {
        return List.of(Channel.SERVER.protocolName(), Channel.PEER.protocolName());
    }

    @Override
    public Framing framing() {
        return DgmtFraming.INSTANCE;
    }

    @Override
    public Inspector newInspector() {
        return new DgmtInspector(options);
    }

    @Override
    public Content describe(String name, String revision, FrameEvent frame) {
        Channel channel = name.equals(Channel.PEER.protocolName()) ? Channel.PEER : Channel.SERVER;
        Decoded decoded = Codec.decodeLeniently(
                frame.bytes(), channel, Revision.named(revision).orElse(Revision.LATEST));
        return new DgmtContent(decoded, List.of());
    }

    @Override
    public Vocabulary vocabulary() {
        return DgmtVocabulary.build();
    }

    @Override
    public List<Rule> rules() {
        return DgmtRules.all();
    }

    @Override
    public List<Rule> selfEvidentRules() {
        return DgmtRules.selfEvident();
    }
}
