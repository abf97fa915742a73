package dgmtap.reference.dgmt.generate;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.capture.Packet;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.reference.dgmt.peer.CachedKeys;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.tcp.Segmenter;
import dgmtap.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class DgmtGeneratorTest {
    private final List<String> log = new ArrayList<>();

    private Summary check(Scenario scenario) throws IOException {
        List<Packet> packets = new ArrayList<>();
        DgmtGenerator generator = new DgmtGenerator(
                scenario, Segmenter.ofPackets(packet -> packets.add(packet.get())), log::add, new CachedKeys());
        generator.run();
        DgmtOptions options = new DgmtOptions(true, null, DgmtOptions.DEFAULTS.penaltyRules(), generator.serverKey());
        PacketFeed feed = new PacketFeed(new Analysis(List.of(new DgmtProtocol(options)), AnalysisListener.SILENT));
        packets.forEach(feed::accept);
        return feed.finish();
    }

    private static List<String> findings(Summary summary) {
        return summary.findings().stream()
                .map(group -> group.first().code() + " " + group.first().culprit() + ": "
                        + group.first().message())
                .toList();
    }

    static Stream<Arguments> revisionsAndTopologies() {
        return Stream.of(Revision.values())
                .flatMap(r -> Stream.of(PeerSettings.Topology.values()).map(t -> Arguments.of(r, t)));
    }

    @ParameterizedTest
    @MethodSource("revisionsAndTopologies")
    void checkFindsNothingInAFullScenario(Revision revision, PeerSettings.Topology topology) throws IOException {
        Summary summary = check(new Scenario(
                revision, 1, 3, new PeerSettings.PlayStyle(60, PenaltyRule.NONE, topology, null), true, 1));

        assertThat(findings(summary)).isEmpty();
        assertThat(summary.signatureCount(SignatureVerdict.UNVERIFIABLE)
                        + summary.hashes().unverifiable())
                .isZero();
        assertThat(summary.games().get(0).players())
                .hasSize(3)
                .allMatch(p -> p.rounds() == 60 && p.lines() > 0 && p.replayStopped() == null);
        assertThat(summary.types().keySet())
                .containsExactlyInAnyOrderElementsOf(Stream.of(MessageType.values())
                        .filter(type -> type == MessageType.KEEP_ALIVE || type.code(revision) >= 0)
                        .filter(type -> type != MessageType.MESSAGE_FROM || topology == PeerSettings.Topology.RING)
                        .map(Enum::name)
                        .toList());
    }

    @ParameterizedTest
    @EnumSource
    void theReplayRecognisesThePenaltyRule(PenaltyRule rule) throws IOException {
        Summary summary = check(new Scenario(
                Revision.LATEST,
                1,
                3,
                new PeerSettings.PlayStyle(400, rule, PeerSettings.Topology.MESH, null),
                false,
                2));

        assertThat(findings(summary)).isEmpty();
        assertThat(summary.games().get(0).players())
                .extracting(GameResult.Player::rules)
                .containsOnly(List.of(Words.label(rule)));
    }

    @Test
    void manyGamesRunSideBySide() throws IOException {
        Summary summary = check(new Scenario(
                Revision.V1_1_0_0,
                22,
                2,
                new PeerSettings.PlayStyle(5, PenaltyRule.NONE, PeerSettings.Topology.MESH, null),
                false,
                3));

        assertThat(findings(summary)).isEmpty();
        assertThat(summary.games()).hasSize(22);
        assertThat(summary.types()).containsEntry("ROUND", 22 * 2 * 5L);
    }

    static Stream<Arguments> faults() {
        Map<PeerFault, List<String>> caughtAs = Map.of(
                PeerFault.BAD_SIGNATURE, List.of("signature-invalid", "bad signature"),
                PeerFault.SIGN_TYPE_BYTE, List.of("signature-invalid", "bad signature"),
                PeerFault.TWO_FACED_ROUND, List.of("equivocation", "two different versions"),
                PeerFault.WRONG_HASH, List.of("round-hash-mismatch", "wrong hash"),
                PeerFault.OLD_SESSION, List.of("session-id", "another session"),
                PeerFault.SKIPPED_ROUND, List.of("round-sequence", "was due"),
                PeerFault.ILLEGAL_MOVE, List.of("illegal-move", "illegal move"),
                PeerFault.SKIPPED_PIECE, List.of("piece-sequence", "was next"),
                PeerFault.MALFORMED_ROUND, List.of("malformed", "malformed"),
                PeerFault.WRONG_CHALLENGE, List.of("handshake-mismatch", "handshake"));
        return Stream.of(PeerFault.values())
                .flatMap(kind -> Stream.of(
                        Arguments.of(kind, Revision.LATEST, 3, caughtAs.get(kind)),
                        Arguments.of(kind, Revision.LATEST, 2, caughtAs.get(kind)),
                        Arguments.of(kind, Revision.V1_1_0_1, 4, caughtAs.get(kind))));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void eachFaultIsCaughtByCheckAndByEveryOtherPeer(
            PeerFault kind, Revision revision, int players, List<String> caughtAs) throws IOException {
        Summary summary = check(new Scenario(
                revision,
                1,
                players,
                new PeerSettings.PlayStyle(30, PenaltyRule.NONE, PeerSettings.Topology.MESH, kind),
                false,
                4));

        assertThat(findings(summary)).isNotEmpty().allMatch(line -> line.startsWith(caughtAs.get(0) + " Bob"));
        assertThat(log)
                .filteredOn(line -> line.contains(": dropped ") && !line.startsWith("Bob"))
                .hasSize(players - 1)
                .allMatch(line -> line.contains("Bob: ") && line.contains(caughtAs.get(1)));
        boolean losesOnlyOpponentAtOnce =
                players == 2 && (kind == PeerFault.SIGN_TYPE_BYTE || kind == PeerFault.WRONG_CHALLENGE);
        assertThat(log)
                .anyMatch(
                        line -> line.startsWith(losesOnlyOpponentAtOnce ? "Alice: no game was played" : "Alice: done"));
    }
}
