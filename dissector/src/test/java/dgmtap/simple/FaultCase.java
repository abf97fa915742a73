package dgmtap.simple;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.finding.Severity;
import dgmtap.script.AnalysisResults;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * A script that gives exactly one finding when its flag is true, and none when it is false.
 *
 * @param finding a regular expression for the start of "code: message". The message names the culprit as the sender.
 * @param <S> the helper that the script is written with
 */
public record FaultCase<S>(String finding, BiConsumer<S, Boolean> script) {
    public void verify(Function<TrafficScript, S> newHelper) {
        AnalysisResults nearMiss = run(newHelper, false);
        AnalysisResults fault = run(newHelper, true);

        assertThat(fault.findingTexts()).singleElement().asString().matches(finding + ".*");
        assertThat(fault.findings())
                .allMatch(each -> each.culprit() == null
                        ? each.severity() == Severity.NOTE
                        : each.message().matches("(\\w+ from )?" + Pattern.quote(each.culprit()) + " .*"));
        assertThat(nearMiss.findingTexts()).isEmpty();
        assertThat(nearMiss.messages()).isNotEmpty();
    }

    private AnalysisResults run(Function<TrafficScript, S> newHelper, boolean isFaulty) {
        TrafficScript traffic = new TrafficScript();
        script.accept(newHelper.apply(traffic), isFaulty);
        return traffic.run();
    }

    @Override
    public String toString() {
        return finding;
    }
}
