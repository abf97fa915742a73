package dgmtap.analysis;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.protocol.Message;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * After a {@code clock-untrusted} note, turns each finding that wrong time stamps can have caused into a {@code
 * time-in-doubt} note, which blames nobody. It goes by the notes, so that a trace gets the verdicts of its capture.
 * If a note has a topic, that is a list of codes with spaces between them, and only their findings are in doubt.
 */
final class TimeDoubts {
    private final Predicate<Finding> canBeExcused;
    private final Set<String> doubtedCodes = new HashSet<>();
    private boolean isAllInDoubt;

    TimeDoubts(Predicate<Finding> canBeExcused) {
        this.canBeExcused = canBeExcused;
    }

    Message review(Message message) {
        return (isAllInDoubt || !doubtedCodes.isEmpty()) && !message.findings().isEmpty()
                ? message.withFindings(
                        message.findings().stream().map(this::review).toList())
                : message;
    }

    Finding review(Finding finding) {
        if (finding.code().equals(CommonRules.CLOCK_UNTRUSTED.code())) {
            isAllInDoubt |= finding.topic().isEmpty();
            doubtedCodes.addAll(List.of(finding.topic().split(" ")));
        } else if (finding.code().equals(CommonRules.CAPTURES_UNRELATED.code())) {
            isAllInDoubt = false;
            doubtedCodes.clear();
        } else if ((isAllInDoubt || doubtedCodes.contains(finding.code())) && canBeExcused.test(finding)) {
            String text = finding.code() + ", if the time stamps are right: " + finding.message();
            return Finding.of(CommonRules.TIME_IN_DOUBT, finding.place(), null, text)
                    .about(finding.code())
                    .at(finding.range())
                    .citing(finding.evidence());
        }
        return finding;
    }
}
