package dgmtap.ksy;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.dump.FileDump;
import dgmtap.ksy.parse.Limits;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.tree.Description;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;

/** Compiles and runs the descriptions of tests, which get a {@code meta} in their first line. */
final class Descriptions {
    record Dump(String json, boolean fits, List<String> problems) {}

    private Descriptions() {}

    static CompiledDescription load(String body) {
        return CompiledDescription.load(
                "t.ksy", Map.of("t.ksy", "meta: {id: t, endian: be, encoding: UTF-8}\n" + body));
    }

    static Parser parser(String body, boolean collectInvalid) {
        Description description = load(body).description();
        return new Parser(description, description.root(), List.of(), Limits.MESSAGE, collectInvalid);
    }

    /** Returns the JSON without white space, and with single quotes. */
    static Dump dump(String body, String hex) {
        StringWriter out = new StringWriter();
        FileDump.Outcome outcome =
                FileDump.write(load(body).description(), Bytes.fromHex(hex), FileDump.Format.JSON, out);
        return new Dump(out.toString().replaceAll("\\s+", "").replace('"', '\''), outcome.fits(), outcome.problems());
    }
}
