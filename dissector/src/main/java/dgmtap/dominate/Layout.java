package dgmtap.dominate;

import dgmtap.protocol.Vocabulary;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The parameters that follow an opcode when one side sends it.
 *
 * <p>They are written as names separated by spaces. A prefix gives the kind: {@code $} for a string, {@code #} for
 * binary data, {@code ?} for a number that is a truth value, and none for any other number.
 */
public record Layout(boolean isFromClient, List<Parameter> parameters) {
    public record Parameter(String name, Vocabulary.Kind kind) {}

    static Layout server(String names) {
        return new Layout(false, parse(names));
    }

    static Layout client(String names) {
        return new Layout(true, parse(names));
    }

    private static List<Parameter> parse(String names) {
        return Pattern.compile("(\\W?)\\b(\\w+)")
                .matcher(names)
                .results()
                .map(name -> new Parameter(
                        name.group(2),
                        switch (name.group(1)) {
                            case "$" -> Vocabulary.Kind.TEXT;
                            case "#" -> Vocabulary.Kind.BYTES;
                            case "?" -> Vocabulary.Kind.FLAG;
                            default -> Vocabulary.Kind.NUMBER;
                        }))
                .toList();
    }
}
