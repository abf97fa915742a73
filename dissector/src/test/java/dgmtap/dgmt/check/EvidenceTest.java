package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.board.Piece;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.protocol.Message;
import dgmtap.script.AnalysisResults;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which messages findings point at. That a packet in a text is linked is checked for every {@link AnalysisResults}. */
class EvidenceTest {
    private static AnalysisResults run(String code) {
        return FindingsTest.faults()
                .filter(fault -> fault.code().equals(code))
                .findFirst()
                .orElseThrow()
                .run(true);
    }

    private static Message messageAt(AnalysisResults results, Long index) {
        return results.messages().stream()
                .filter(message -> message.index() == index)
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "equivocation, ROUND",
        "nonce-reuse, .*",
        "piece-conflict, LOAD_GAME|NEW_PIECES",
        "wrongly-admitted, CREATE_LOBBY",
        "session-id, LOBBY_CREATION",
        "revision-mismatch, HELLO_FROM_CLIENT",
        "undecryptable, HELLO_FROM_SERVER",
        "results-conflict, GAME_END",
        "link-not-closed, UPDATE_CLIENT_STATUS"
    })
    void theFirstLinkIsToAnEarlierMessageOfTheRightType(String code, String type) {
        AnalysisResults results = run(code);
        Finding finding = results.findings().get(0);
        Long index = finding.evidence().get(0).place().messageIndex();

        assertThat(index).isLessThan(finding.place().messageIndex());
        assertThat(messageAt(results, index).type()).matches(type);
    }

    @Test
    void aPieceConflictMarksTheSamePieceInBothMessages() {
        AnalysisResults results = run("piece-conflict");
        Finding finding = results.findings().get(0);
        Evidence first = finding.evidence().get(0);

        assertThat(messageAt(results, first.place().messageIndex())
                        .frame()
                        .bytes()
                        .u8(first.range().start()))
                .isEqualTo(Piece.valueOf(finding.expected()).ordinal());
    }

    @ParameterizedTest
    @CsvSource({"round-hashes-missing", "round-hash-unfilled", "round-timing"})
    void aFindingAboutAWholeGamePointsAtAnEarlyRound(String code) {
        AnalysisResults results = run(code);
        Long index = results.findings().get(0).place().messageIndex();

        assertThat(messageAt(results, index).type()).isEqualTo("ROUND");
        assertThat(results.messages().stream().filter(each -> each.type().equals("ROUND") && each.index() < index))
                .hasSizeLessThan(6);
    }
}
