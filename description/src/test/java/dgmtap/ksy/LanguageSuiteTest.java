package dgmtap.ksy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonParser;
import dgmtap.bytes.Bytes;
import dgmtap.ksy.dump.FileDump;
import dgmtap.ksy.parse.ArrayValue;
import dgmtap.ksy.parse.Limits;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.ksy.yaml.YamlReader;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the test suite of Kaitai Struct, from the folder that {@code -Ddgmtap.kaitai} names. */
class LanguageSuiteTest {
    /** Six need code in the host language, and imports_abs needs a file from another repository. */
    private static final Set<String> NOT_APPLICABLE = Set.of(
            "opaque_external_type",
            "type_ternary_opaque",
            "process_custom",
            "process_custom_no_args",
            "process_repeat_usertype_dynarg_custom",
            "process_term_struct",
            "imports_abs");
    /** These are lawful: the suite expects only advice on their style, or imports them into the wrong ones. */
    private static final Pattern LAWFUL = Pattern.compile("style_bad_.*|encoding_.*_warnings|params_def_.*_imported");

    /** This test checks what was read before an error, which it mentions only in a comment. */
    private static final String PARTIAL_RESULT = "debug_array_user_eof_exception";

    private final Path suite = Path.of(System.getProperty("dgmtap.kaitai", ""));

    @TestFactory
    Stream<DynamicTest> passesEachTest() throws IOException {
        List<String> names = names("spec/ks", ".kst").stream()
                .filter(name -> !NOT_APPLICABLE.contains(name))
                .toList();
        assertThat(names).hasSizeGreaterThanOrEqualTo(313);
        return names.stream().map(name -> DynamicTest.dynamicTest(name, () -> run(name)));
    }

    @TestFactory
    Stream<DynamicTest> refusesEachWrongDescription() throws IOException {
        return names("formats_err", ".ksy").stream()
                .map(name -> DynamicTest.dynamicTest(name, () -> {
                    Path file = suite.resolve("formats_err/" + name + ".ksy");
                    if (LAWFUL.matcher(name).matches()) {
                        assertThat(CompiledDescription.load(file, List.of())
                                        .description()
                                        .root()
                                        .name())
                                .isEqualTo(name);
                    } else {
                        assertThatThrownBy(() -> CompiledDescription.load(file, List.of()), name)
                                .isInstanceOf(DescriptionException.class)
                                .hasMessageMatching(".*\\.ksy:[1-9]\\d*: .+; .+");
                    }
                }));
    }

    private List<String> names(String folder, String suffix) throws IOException {
        assumeTrue(!suite.toString().isEmpty(), "-Ddgmtap.kaitai does not name the folder of kaitai_struct_tests");
        try (Stream<Path> files = Files.list(suite.resolve(folder))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(suffix))
                    .map(name -> name.replace(suffix, ""))
                    .sorted()
                    .toList();
        }
    }

    private void run(String name) throws IOException {
        Yaml.Mapping test = new YamlReader()
                .read(name, Files.readString(suite.resolve("spec/ks/" + name + ".kst")))
                .mapping();
        CompiledDescription compiled = CompiledDescription.load(
                suite.resolve("formats/" + test.require("id").text() + ".ksy"),
                List.of(suite.resolve("formats/ks_path")));
        Description description = compiled.description();
        Bytes data = Bytes.wrap(
                Files.readAllBytes(suite.resolve("src/" + test.require("data").text())));

        StringWriter json = new StringWriter();
        FileDump.Outcome outcome = FileDump.write(description, data, FileDump.Format.JSON, json);
        assertThat(JsonParser.parseString(json.toString()).isJsonObject()).isTrue();
        assertThat(outcome.fits())
                .as("%s %s", name, outcome.problems())
                .isEqualTo(!test.has("exception") && !name.equals(PARTIAL_RESULT));

        for (boolean singly : List.of(false, true)) {
            Parser parser = new Parser(description, description.root(), List.of(), Limits.MESSAGE, false);
            for (int size = 0; singly && size < data.size(); size++) {
                Mismatch waiting = parser.parse(data.slice(0, size), true);
                if (waiting == null || waiting.kind() != Mismatch.Kind.INCOMPLETE) {
                    break;
                }
            }
            checkFailure(test, parser.parse(data, false), parser.root());
            for (Yaml check : test.get("asserts") instanceof Yaml.Sequence all ? all.items() : List.<Yaml>of()) {
                checkValue(compiled, parser.root(), check.mapping());
            }
        }
    }

    private static void checkFailure(Yaml.Mapping test, Mismatch ofSequence, Struct root) {
        Yaml expected = test.get("exception");
        if (expected == null) {
            assertThat(ofSequence != null)
                    .as("%s", test.location())
                    .isEqualTo(root.type().name().equals(PARTIAL_RESULT));
            return;
        }
        Mismatch failure = ofSequence;
        try {
            if (failure == null) {
                root.type().instances().forEach(instance -> root.get(instance.slot()));
            }
        } catch (Mismatch ofInstance) {
            failure = ofInstance;
        }
        String type = (expected instanceof Yaml.Mapping map ? map.require("type") : expected).text();
        assertThat(failure).as("%s", test.location()).isNotNull();
        assertThat(failure.kind())
                .isIn(
                        switch (type) {
                            case "EndOfStreamError" -> List.of(Mismatch.Kind.TRUNCATED, Mismatch.Kind.OVERRUN);
                            case "UndecidedEndiannessError" -> List.of(Mismatch.Kind.MALFORMED);
                            default -> List.of(Mismatch.Kind.INVALID);
                        });
    }

    private static void checkValue(CompiledDescription compiled, Struct root, Yaml.Mapping check) {
        Expr actual = compiled.expression(root.type(), check.require("actual"));
        if (check.has("exception")) {
            assertThatThrownBy(() -> root.evaluate(actual)).isInstanceOf(Mismatch.class);
            return;
        }
        Yaml source = check.require("expected");
        Object expected = source instanceof Yaml.Scalar scalar && scalar.value().equals("null")
                ? null
                : root.evaluate(compiled.expression(root.type(), source));
        Object found = root.evaluate(actual);
        if (found instanceof Double real && expected instanceof Number number) {
            assertThat(Math.abs(real - number.doubleValue()))
                    .as("%s", check.location())
                    .isLessThan(1e-6);
        } else {
            // The suite writes an enum's value without a label as a number, and an array of small integers as bytes.
            boolean asItems = found instanceof ArrayValue && expected instanceof Bytes;
            assertThat(plain(found))
                    .as("%s", check.location())
                    .isEqualTo(asItems ? items((Bytes) expected) : plain(expected));
        }
    }

    private static List<Long> items(Bytes bytes) {
        return IntStream.range(0, bytes.size())
                .mapToObj(i -> (long) bytes.u8(i))
                .toList();
    }

    private static Object plain(Object value) {
        if (value instanceof EnumValue member && member.label() == null) {
            return member.number();
        }
        if (!(value instanceof ArrayValue array)) {
            return value;
        }
        List<Object> items = new ArrayList<>();
        for (int i = 0; i < array.size(); i++) {
            items.add(plain(array.get(i)));
        }
        return items;
    }
}
