package dgmtap.filter;

import dgmtap.protocol.Protocol;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The completions for a filter that is being typed.
 *
 * @param start the index at which the unfinished word begins
 * @param choices the field names or values that begin with that word, sorted
 */
public record Completion(int start, List<String> choices) {
    private static final Pattern LAST_WORD = Pattern.compile("(?<![\\w.-])[\\w.-]*+$");
    private static final Pattern AWAITS_VALUE = Pattern.compile(
            "(?<![\\w.])([\\w.]++)\\s*(?:[=!<>]=|[<>]|\\s(?:eq|ne|contains|matches)\\s|\\sin\\s*\\{[^}]*)\\s*$");

    /** Returns the completions for the text before the cursor. */
    public static Completion of(String text, List<Protocol> protocols) {
        Matcher word = LAST_WORD.matcher(text);
        int start = word.find() ? word.start() : text.length();
        FilterFields names = new FilterFields(protocols);
        Matcher comparison = AWAITS_VALUE.matcher(text.substring(0, start));
        // Only an operator can follow a name or a value, and operators are not completed.
        boolean followsWord = text.substring(0, start).matches("(?is).*[\\w\")}]\\s+")
                && !text.substring(0, start).matches("(?is)(.*\\s)?(and|or|not)\\s+");
        Set<String> known = comparison.find()
                ? names.valuesOf(comparison.group(1))
                : followsWord ? Set.of() : names.namesFor(text.substring(start));
        return new Completion(
                start,
                known.stream()
                        .filter(name -> name.regionMatches(true, 0, text, start, text.length() - start))
                        .sorted()
                        .toList());
    }

    /** Returns the longest prefix that all choices share. */
    public String commonStart() {
        String common = choices.isEmpty() ? "" : choices.get(0);
        for (String choice : choices) {
            while (!choice.startsWith(common)) {
                common = common.substring(0, common.length() - 1);
            }
        }
        return common;
    }
}
