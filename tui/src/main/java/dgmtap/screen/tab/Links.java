package dgmtap.screen.tab;

import dgmtap.bytes.ByteRange;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.screen.pane.ComparisonPane;
import dgmtap.screen.widget.Overlay;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows, follows and compares the links from the selected finding to its evidence, and from a reply to its request. */
final class Links {
    private final Navigator navigator;
    private final Consumer<Overlay> openOverlay;
    private List<Finding> findings = List.of();
    private List<Evidence> evidence = List.of();
    private int chosen;

    Links(Navigator navigator, Consumer<Overlay> openOverlay) {
        this.navigator = navigator;
        this.openOverlay = openOverlay;
    }

    /** Loads the evidence of these findings. The chosen piece stays while the evidence is the same. */
    void show(List<Finding> selected) {
        findings = selected;
        List<Evidence> all = findings.stream()
                .flatMap(finding -> finding.evidence().stream())
                .distinct()
                .toList();
        chosen = all.equals(evidence) ? chosen : 0;
        evidence = all;
    }

    int evidenceCount() {
        return evidence.size();
    }

    void chooseNextEvidence() {
        chosen = (chosen + 1) % evidence.size();
    }

    /** Draws the chosen evidence, if there is any, and returns the rows that are left. */
    Area drawEvidence(Area area) {
        if (evidence.isEmpty()) {
            return area;
        }
        Evidence shown = evidence.get(chosen);
        area.row(0).onClick(this::goToEvidence);
        area.row(0)
                .add(
                        CellStyle.STRONG,
                        "Evidence" + (evidence.size() == 1 ? "" : " " + (chosen + 1) + " of " + evidence.size()))
                .add(CellStyle.ACCENT, " → " + shown.place().moment().packetName())
                .add(": " + shown.role());
        return area.below(1);
    }

    /** Writes which request a reply answers, over a rule. Returns the rows that are left. */
    Area drawRequest(Area area, Message message) {
        Insight.Reply reply =
                message.insights(Insight.Reply.class).stream().findFirst().orElse(null);
        if (reply == null) {
            return area;
        }
        OptionalLong target = navigator.journal.positionOf(reply.requestIndex());
        String millis = BigDecimal.valueOf(reply.time().toNanos() / 1000, 3)
                .stripTrailingZeros()
                .toPlainString();
        String request = navigator
                .messageAt(target)
                .map(found -> found.type() + " in " + found.frame().moment().packetName())
                .orElse("a request that is not here");
        area.row(0).onClick(() -> navigator.jump(target));
        area.rule()
                .add(CellStyle.STRONG, " Answers")
                .add(CellStyle.ACCENT, " → " + request)
                .add(", after " + millis + " ms ");
        return area.below(1);
    }

    /** Returns the position of the chosen evidence. There must be some. */
    private OptionalLong evidencePosition() {
        Place place = evidence.get(chosen).place();
        Long index = place.messageIndex();
        return index != null
                ? navigator.journal.positionOf(index)
                : navigator.journal.positionOfPacket(
                        place.moment().file(), place.moment().packet());
    }

    void goToEvidence() {
        Evidence cited = evidence.get(chosen);
        OptionalLong target = evidencePosition();
        Optional<ByteRange> range = Optional.ofNullable(cited.range());
        navigator.jump(target, null, details -> range.ifPresent(details::selectBytes));
        if (target.isPresent()
                && navigator.journal.get(target.getAsLong()).place().moment().packet()
                        != cited.place().moment().packet()) {
            navigator.notices.hint("The evidence is " + cited.place().moment().packetName()
                    + ", which completes no message. This is the next one.");
        }
    }

    /** Compares the chosen evidence with the message that its finding is about. */
    void compareWithEvidence() {
        Finding finding = findings.stream()
                .filter(each -> each.evidence().contains(evidence.get(chosen)))
                .findFirst()
                .orElseThrow();
        Long index = finding.place().messageIndex();
        if (index == null || evidence.get(chosen).place().messageIndex() == null) {
            navigator.notices.hint("Only messages can be compared, and the " + (index == null ? "finding" : "evidence")
                    + " is not about one message.");
        } else {
            compare(evidencePosition(), navigator.journal.positionOf(index), finding.range());
        }
    }

    /**
     * Shows two messages side by side, or tells the user why one of them is missing.
     *
     * @param wrongBytes the bytes of the right message that a finding points at
     */
    void compare(OptionalLong leftPosition, OptionalLong rightPosition, @Nullable ByteRange wrongBytes) {
        Optional<Message> left = navigator.messageAt(leftPosition);
        Optional<Message> right = navigator.messageAt(rightPosition);
        if (left.isPresent() && right.isPresent()) {
            openOverlay.accept(new ComparisonPane(left.get(), right.get(), wrongBytes));
        } else {
            navigator.notices.hint(navigator.whyMissing());
        }
    }
}
