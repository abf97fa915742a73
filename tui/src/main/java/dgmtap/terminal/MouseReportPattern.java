package dgmtap.terminal;

import com.googlecode.lanterna.TerminalPosition;
import com.googlecode.lanterna.input.CharacterPattern;
import com.googlecode.lanterna.input.MouseAction;
import com.googlecode.lanterna.input.MouseActionType;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads xterm's mouse reports of mode 1006: {@code ESC [ < button ; column ; row M}, or {@code m} for a release. */
final class MouseReportPattern implements CharacterPattern {
    private static final Pattern REPORT = Pattern.compile("\033\\[<(\\d{1,3});(\\d{1,4});(\\d{1,4})([Mm])");
    private static final int MODIFIER_BITS = 0b11100;

    @Override
    public @Nullable Matching match(List<Character> sequence) {
        Matcher report = REPORT.matcher(sequence.stream().map(String::valueOf).collect(Collectors.joining()));
        if (!report.matches()) {
            return report.hitEnd() ? Matching.NOT_YET : null;
        }
        int button = report.group(4).equals("m") ? -1 : Integer.parseInt(report.group(1)) & ~MODIFIER_BITS;
        MouseActionType type = switch (button) {
            case 0 -> MouseActionType.CLICK_DOWN;
            case 64 -> MouseActionType.SCROLL_UP;
            case 65 -> MouseActionType.SCROLL_DOWN;
            default -> MouseActionType.CLICK_RELEASE;
        };
        TerminalPosition position =
                new TerminalPosition(Integer.parseInt(report.group(2)) - 1, Integer.parseInt(report.group(3)) - 1);
        return new Matching(new MouseAction(type, 1, position));
    }
}
