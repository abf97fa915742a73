package dgmtap.dgmt;

import dgmtap.cited.Specification;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.LobbyRules;
import dgmtap.dgmt.check.game.GameRules;
import dgmtap.dgmt.check.key.EncryptionRules;
import dgmtap.dgmt.check.peer.HandshakeRules;
import dgmtap.dgmt.inspect.DgmtInspector;
import dgmtap.dgmt.slip.Repair;
import dgmtap.dgmt.slip.SlipHistory;
import dgmtap.dgmt.slip.header.DgmtFrameCutter;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtContent;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.dgmt.wire.Revision;
import dgmtap.finding.Rule;
import dgmtap.framing.FrameCutter;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Vocabulary;
import dgmtap.stream.Side;
import java.util.List;
import java.util.stream.Stream;

/** DGMT and DGMTP2P as one protocol. It is immutable; each analysis gets an inspector of its own. */
public final class DgmtProtocol implements Protocol, SlipTolerant, Specification.Source {
    private final DgmtOptions options;

    public DgmtProtocol(DgmtOptions options) {
        this.options = options;
    }

    @Override
    public Specification specification() {
        return new Specification(
                "DGMT",
                "MindTris Protocol Specification, revision 1.2.0.4 of 12 January 2011",
                "Its authors keep revisions of it, as dgmt_protocol.pdf, at https://github.com/masda70/mindtris");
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
        if (decoded.isExact()) {
            return new DgmtContent(decoded, List.of());
        }
        Repair repair =
                SlipHistory.repairAlone(frame, decoded, Revision.named(revision).isPresent());
        return repair.show(new DgmtContent(repair.decoded(), List.of()));
    }

    @Override
    public FrameCutter newCutter(Side sender) {
        return new DgmtFrameCutter(sender);
    }

    @Override
    public int maxFrameSize() {
        return DgmtFrameCutter.MAX_FRAME_BYTES;
    }

    @Override
    public Vocabulary vocabulary() {
        return DgmtVocabulary.build();
    }

    @Override
    public List<Rule> rules() {
        return Stream.of(DgmtRules.all(), LobbyRules.ALL, HandshakeRules.ALL, EncryptionRules.ALL, GameRules.ALL)
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public List<Rule> selfEvidentRules() {
        return DgmtRules.selfEvident();
    }
}
