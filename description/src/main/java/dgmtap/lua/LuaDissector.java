package dgmtap.lua;

import static java.util.Objects.requireNonNull;

import dgmtap.described.DescribedProtocol;
import dgmtap.ksy.yaml.DescriptionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Writes one Lua file that makes Wireshark dissect described protocols. */
public final class LuaDissector {
    /** The first line of every file, by which one that dgmtap wrote can be told. */
    public static final String FIRST_LINE = "-- A dissector for Wireshark, made by \"dgmtap wireshark lua\".";

    /** Each of these files returns a table, which the files after it know by the file's name. */
    private static final List<String> RUNTIME = List.of(
            "budget",
            "integers",
            "text",
            "streams",
            "parser",
            "operators",
            "summaries",
            "messages",
            "details",
            "connections",
            "dissectors");

    private LuaDissector() {}

    /** Returns the file's text, which is ASCII. Throws {@link DescriptionException} for what Lua cannot do. */
    public static String of(List<DescribedProtocol> protocols) {
        StringBuilder lua = new StringBuilder(FIRST_LINE)
                .append("\n-- Do not edit it: change the description, and run that command again.\n")
                .append(runtime());
        for (DescribedProtocol protocol : protocols) {
            lua.append("\ndissectors.register(").append(table(protocol)).append(")\n");
        }
        return lua.append("\ndissectors.watch_openings()\n").toString();
    }

    /** Returns the part that is the same for all protocols. It uses nothing of Wireshark until one is registered. */
    static String runtime() {
        StringBuilder lua = new StringBuilder();
        for (String name : RUNTIME) {
            lua.append("\nlocal " + name + " = " + resultOf(resource(name + ".lua")) + "\n");
        }
        return lua.toString();
    }

    /** Returns a Lua expression for a protocol's table. */
    static String table(DescribedProtocol protocol) {
        return resultOf(new ProtocolTranslator(protocol).translate());
    }

    private static String resultOf(String body) {
        return "(function()\n" + body + "end)()";
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(LuaDissector.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
