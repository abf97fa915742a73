package dgmtap.fairness;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.capture.Packet;
import dgmtap.fairness.LawfulSession.Recording;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.script.AnalysisResults;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A lawful session gets nobody accused, however the network delays it and whatever the capture misses of it.
 *
 * <p>Each session is tried in a seeded sample of each {@link VariationKind}. {@code -Ddgmtap.exhaustive} tries all.
 */
class FairnessTest {
    private static final int VARIATIONS_PER_KIND = Boolean.getBoolean("dgmtap.exhaustive") ? Integer.MAX_VALUE : 12;
    private static final int RARE_ANALYSIS_INTERVAL = 20;

    /** Each line is a list of {@link LawfulSession}s. */
    static Stream<LawfulSession> sessions() {
        return Stream.of(
                        // DGMT: accounts and lobbies
                        LobbySessions.ALL,

                        // DGMT: links between peers
                        PeerLinkSessions.ALL,

                        // DGMT: games
                        GameSessions.ALL,

                        // DGMT: frames and text
                        FramingSessions.ALL,

                        // Dominate and R-Type
                        DominateSessions.ALL,
                        RtypeSessions.ALL,

                        // Whole sessions
                        SampleSessions.ALL,
                        PenaltySessions.ALL,
                        WholeDgmtSessions.ALL)
                .flatMap(List::stream);
    }

    @ParameterizedTest
    @MethodSource("sessions")
    void nobodyIsAccused(LawfulSession session) {
        Recording recording = session.record();
        AnalysisResults unchanged = recording.rareAnalysis().apply(recording.packets());
        assertThat(unchanged.messages()).as("the messages of " + session).isNotEmpty();
        assertThat(accusations(unchanged).map(Finding::message))
                .as(session + ", unchanged")
                .isEmpty();

        List<RoutedPacket> routed = RoutedPacket.decode(recording.packets());
        Map<String, String> firstByKindAndCode = new LinkedHashMap<>();
        for (VariationKind kind : session.kinds()) {
            List<Variation> variations = sample(kind.variationsOf(routed));
            for (int i = 0; i < variations.size(); i++) {
                Variation variation = variations.get(i);
                List<Packet> captured = variation.applyTo(routed);
                AnalysisResults outcome = i % RARE_ANALYSIS_INTERVAL == 0
                        ? recording.rareAnalysis().apply(captured)
                        : recording.usualAnalysis().apply(captured);
                accusations(outcome)
                        .forEach(finding -> firstByKindAndCode.putIfAbsent(
                                kind + " " + finding.code(), describe(variation, finding)));
            }
        }
        assertThat(firstByKindAndCode.values()).as(session.toString()).isEmpty();
    }

    /** Returns the errors and warnings, apart from those that say what the capture lacks. */
    private static Stream<Finding> accusations(AnalysisResults outcome) {
        return outcome.findings().stream()
                .filter(finding -> finding.severity() != Severity.NOTE)
                .filter(finding -> !finding.code().equals(CommonRules.NOTHING_CHECKED.code()))
                .filter(finding -> !finding.code().equals(CommonRules.CAPTURE_GAP.code()));
    }

    private static List<Variation> sample(List<Variation> all) {
        List<Variation> shuffled = new ArrayList<>(all);
        Collections.shuffle(shuffled, new Random(1));
        return shuffled.subList(0, Math.min(VARIATIONS_PER_KIND, shuffled.size()));
    }

    private static String describe(Variation variation, Finding finding) {
        return "%n%s:%n    %s at packet %d: %s"
                .formatted(
                        variation.description(),
                        finding.code(),
                        finding.place().moment().packet(),
                        finding.message());
    }
}
