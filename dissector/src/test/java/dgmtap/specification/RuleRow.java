package dgmtap.specification;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One rule of a specification, as a row of {@code docs/rules.md}.
 *
 * @param section where the specification states it, such as "3.7", "3.3, 3.4" or "LOGIN"
 * @param rule the rule in our own words, as a full sentence
 * @param codes the finding codes that enforce it; empty if none does
 * @param reason why no finding enforces it; empty if one does
 */
record RuleRow(String section, String rule, List<String> codes, String reason) {
    /** Orders rows by the first number of their section. Sections without a number come first, and count as equal. */
    static final Comparator<RuleRow> BY_SECTION = Comparator.comparing(RuleRow::sectionNumber, Arrays::compare);

    private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d+)*");

    /** Returns a rule that these findings enforce. */
    static RuleRow enforced(String section, String rule, String code, String... moreCodes) {
        return new RuleRow(
                section,
                rule,
                Stream.concat(Stream.of(code), Stream.of(moreCodes)).toList(),
                "");
    }

    /** Returns a rule that no finding enforces. The reason is a full sentence that says why no capture can show it. */
    static RuleRow unenforced(String section, String rule, String reason) {
        return new RuleRow(section, rule, List.of(), reason);
    }

    private int[] sectionNumber() {
        Matcher number = NUMBER.matcher(section);
        return number.lookingAt()
                ? Stream.of(number.group().split("\\."))
                        .mapToInt(Integer::parseInt)
                        .toArray()
                : new int[0];
    }
}
