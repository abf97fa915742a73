package dgmtap.described.keys;

import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.yaml.Location;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Sanitiser;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line of text with expressions in braces, such as <code>{topic} id={packet_id} {"retained" if retain}</code>. It is
 * kept as words, because a word whose expressions all give nothing is left out.
 */
public record Template(List<List<Part>> words) {
    private static final String QUOTED = "\"(?:[^\"\\\\]|\\\\.)*+\"|'[^']*+'";
    private static final Pattern TOKEN = Pattern.compile("\\s++|[^\\s{}]++|\\{((?:" + QUOTED + "|[^{}\"'])*+)}");
    private static final Pattern CONDITIONAL =
            Pattern.compile("(?s)((?:" + QUOTED + "|(?!\\sif\\s)[^\"'])++)\\sif\\s(.+)");

    /** A piece of a word. */
    public sealed interface Part {}

    /** Text that stands as it is. */
    public record Literal(String text) implements Part {}

    /** An expression, which gives nothing if it has a condition that is false. */
    public record Placeholder(Formula value, @Nullable Formula condition) implements Part {}

    static Template read(CompiledDescription compiled, StructType scope, Yaml source) {
        if (source instanceof Yaml.Mapping) {
            throw source.error("YAML takes these braces for a map", "put the whole line in quotes");
        }
        String text = source.text();
        List<List<Part>> words = new ArrayList<>();
        List<Part> word = new ArrayList<>();
        Matcher token = TOKEN.matcher(text);
        for (int at = 0; at < text.length(); at = token.end()) {
            if (!token.region(at, text.length()).lookingAt()) {
                throw source.error("a brace or a quote is not closed", "write each expression as {expression}");
            } else if (token.group(1) != null) {
                word.add(placeholder(compiled, scope, source.location(), token.group(1)));
            } else if (token.group().isBlank()) {
                words.add(List.copyOf(word));
                word.clear();
            } else {
                word.add(new Literal(Sanitiser.clean(token.group())));
            }
        }
        words.add(List.copyOf(word));
        return new Template(List.copyOf(words));
    }

    private static Placeholder placeholder(
            CompiledDescription compiled, StructType scope, Location location, String text) {
        Matcher parts = CONDITIONAL.matcher(text);
        boolean hasCondition = parts.matches();
        return new Placeholder(
                Formula.of(compiled, scope, new Yaml.Scalar(location, hasCondition ? parts.group(1) : text, false)),
                hasCondition
                        ? Formula.condition(compiled, scope, new Yaml.Scalar(location, parts.group(2), false))
                        : null);
    }
}
