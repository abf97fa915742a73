package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.DgmtProtocol;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.script.AnalysisResults;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FindingsTest {
    /**
     * These need a damaged file or a second finding: see InputTest, TraceTest, HandshakeRejectionTest and FairnessTest.
     */
    private static final Set<String> TESTED_ELSEWHERE = Set.of(
            "out-of-range",
            "frame-guessed",
            "plugin-failed",
            "capture-truncated",
            "packets-skipped",
            "clock-offset",
            "capture-reordered",
            "captures-unrelated",
            "clock-untrusted",
            "time-in-doubt",
            "nothing-checked",
            "plugin-available",
            "copies-folded",
            "copies-differ",
            "trace-partial",
            "layout-guessed",
            "invalid-signature-accepted",
            "proxy-change",
            "after-fault");

    static Stream<Fault> faults() {
        return Stream.of(
                        FrameFaults.ALL,
                        ClientFaults.ALL,
                        ServerFaults.ALL,
                        AccountFaults.ALL,
                        LobbyFaults.ALL,
                        NoticeFaults.ALL,
                        HandshakeFaults.ALL,
                        SignatureFaults.ALL,
                        PeerIdentityFaults.ALL,
                        SigningSlipFaults.ALL,
                        KeyFaults.ALL,
                        GameFaults.ALL,
                        PieceFaults.ALL,
                        ResultFaults.ALL)
                .flatMap(List::stream);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faults")
    void aFaultGivesOneCodeAndNamesItsCulprit(Fault fault) {
        AnalysisResults outcome = fault.run(true);

        assertThat(outcome.findingTexts()).isNotEmpty().allMatch(line -> line.startsWith(fault.code() + ": "));
        assertThat(outcome.findings().get(0).message()).contains(fault.wording());
        assertThat(outcome.findings()).extracting(Finding::culprit).containsOnly(fault.culprit());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faults")
    void itsNearMissGivesNone(Fault fault) {
        AnalysisResults outcome = fault.run(false);

        assertThat(outcome.messages()).isNotEmpty();
        assertThat(outcome.findingTexts()).isEmpty();
    }

    @Test
    void everyCodeHasAFault() {
        assertThat(Stream.concat(faults().map(Fault::code).distinct(), TESTED_ELSEWHERE.stream()))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(CommonRules.ALL.stream(), new DgmtProtocol(DgmtOptions.DEFAULTS).rules().stream())
                                .map(Rule::code)
                                .toList());
    }
}
