package dgmtap.described.keys;

import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Sanitiser;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One item of {@code pairs}.
 *
 * @param key what a reply shares with its request; null if replies come in order
 * @param within how long a reply may take; null if it need not come
 * @param isOptional whether a missing reply is only a note
 * @param isOnlyWhenAsked whether a reply without a request is a fault
 */
public record PairKeys(
        Formula request,
        Formula reply,
        @Nullable Formula key,
        @Nullable Duration within,
        boolean isOptional,
        boolean isOnlyWhenAsked) {

    private static final Pattern DURATION = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?) ?(ms|s|m|min)");

    static PairKeys read(CompiledDescription compiled, Yaml.Mapping keys) {
        keys.allowOnly(List.of("request", "reply", "key", "within", "optional", "only-when-asked"));
        StructType root = compiled.description().root();
        Formula key = keys.has("key") ? Formula.of(compiled, root, keys.require("key")) : null;
        if (key != null && key.isCompound()) {
            throw keys.require("key").error("the key is " + key.expr().type(), "give a number, a string or bytes");
        }
        return new PairKeys(
                Formula.condition(compiled, root, keys.require("request")),
                Formula.condition(compiled, root, keys.require("reply")),
                key,
                keys.has("within") ? duration(keys.require("within")) : null,
                keys.flag("optional", false),
                keys.flag("only-when-asked", false));
    }

    private static Duration duration(Yaml yaml) {
        Matcher parts = DURATION.matcher(yaml.text());
        long millis = 0;
        if (parts.matches()) {
            int unit = switch (parts.group(2)) {
                case "ms" -> 1;
                case "s" -> 1000;
                default -> 60_000;
            };
            millis = Math.round(Double.parseDouble(parts.group(1)) * unit);
        }
        if (millis == 0) {
            throw yaml.error(Sanitiser.quote(yaml.text()) + " is no time to wait", "write it as 500ms, 2s or 1m");
        }
        return Duration.ofMillis(millis);
    }
}
