package dgmtap.lua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.bytes.Bytes;
import dgmtap.described.DescribedProtocol;
import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.ksy.yaml.YamlReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs translated descriptions in plain Lua 5.2 and 5.4, and compares each value with the Java interpreter's. */
class LuaValuesTest {
    private final StringBuilder script = new StringBuilder();
    private final List<String> expected = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void integersAreExact() throws Exception {
        String instances = Stream.of(
                        "a + b",
                        "a - b",
                        "a * b",
                        "a / b",
                        "a % b",
                        "b / a",
                        "b % a",
                        "a & b",
                        "a | b",
                        "a ^ b",
                        "~b",
                        "-a",
                        "a << n",
                        "b << n",
                        "a >> n",
                        "b >> n",
                        "a < b",
                        "a == b",
                        "a * a * b / (b - 7)",
                        "b.to_s.to_i",
                        "a * b * a * b * a",
                        "a * 0.5",
                        "a + 0xffff_ffff_ffff_ffff")
                .map(value -> "      v%s: {value: '%s'}\n".formatted(Integer.toHexString(value.hashCode()), value))
                .collect(Collectors.joining());
        Random random = new Random(1);
        ByteBuffer data = ByteBuffer.allocate(17 * 120);
        while (data.hasRemaining()) {
            data.putLong(nearALimit(random)).putLong(nearALimit(random)).put((byte) random.nextInt(70));
        }
        add(described("""
                meta: {id: sums, endian: be}
                seq: [{id: pairs, type: pair, repeat: eos}]
                types:
                  pair:
                    seq: [{id: a, type: u8}, {id: b, type: s8}, {id: n, type: u1}]
                    instances:
                """ + instances), data.array());
        assertLuaAgrees();
    }

    private static long nearALimit(Random random) {
        int[] limits = {0, 31, 32, 52, 53, 54, 63};
        long near = (1L << limits[random.nextInt(limits.length)]) + random.nextInt(3) - 1;
        return random.nextBoolean() ? random.nextLong() >> random.nextInt(64) : random.nextBoolean() ? near : -near;
    }

    @Test
    void bitsFloatsAndTextAreReadAlike() throws Exception {
        byte[] data = new byte[45 * 60];
        new Random(2).nextBytes(data);
        add(described("""
                meta: {id: mixed, endian: le}
                seq: [{id: records, type: record, repeat: eos}]
                types:
                  record:
                    seq:
                      - {id: head, type: b3}
                      - {id: wide, type: b61}
                      - {id: low, type: b5le}
                      - {id: wide_low, type: b59le}
                      - {id: single, type: f4}
                      - {id: double, type: f8be}
                      - {id: utf8, type: str, size: 8, encoding: UTF-8}
                      - {id: windows, type: str, size: 4, encoding: windows-1252}
                      - {id: turned, size: 5, process: rol(head)}
                    instances:
                      backwards: {value: 'windows.substring(1, 3).reverse + utf8.length.to_s'}
                """), data);
        assertLuaAgrees();
    }

    @Test
    void textInADescriptionStaysText() throws Exception {
        add(described("""
                meta: {id: end, title: "]] \\" \\\\ %s \\n error('run')"}
                seq:
                  - {id: function, type: u1, doc: "--[[ \\n ]] error('run')"}
                  - {id: nil, type: u1, enum: then}
                instances:
                  local: {value: '"]]\\" .. error(1) .. \\"\\n\\\\%d\\u00e9" + function.to_s'}
                enums:
                  then: {2: while}
                """), new byte[] {1, 2});
        assertThat(expected).contains("end.function 1 0-8");
        assertLuaAgrees();
    }

    @Test
    void aLargeDescriptionStaysWithinLuasLimits() throws Exception {
        String fields = IntStream.range(0, 400)
                .mapToObj(i -> "  - {id: f" + i + ", type: t" + i + "}\n")
                .collect(Collectors.joining());
        String types = IntStream.range(0, 400)
                .mapToObj(i -> "  t" + i + ": {seq: [{id: v, type: u1}]}\n")
                .collect(Collectors.joining());
        String items = IntStream.range(0, 400).mapToObj(i -> "f" + i + ".v").collect(Collectors.joining(", "));
        add(
                described("meta: {id: large}\nseq:\n" + fields + "types:\n" + types + "instances:\n  all: {value: '["
                        + items + "]'}\n  sum: {value: f0.v" + " + f1.v".repeat(40) + "}\n"),
                new byte[400]);
        assertLuaAgrees();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {id: a, size: 4, process: zlib}                 | process: zlib
            {id: a, size: 4, type: str, encoding: SJIS}     | the encoding "SJIS"
            """)
    void whatCannotBeTranslatedIsRefusedByName(String field, String construct) {
        DescribedProtocol protocol = described("meta: {id: refused}\nseq:\n  - " + field + "\n");
        assertThatThrownBy(() -> LuaDissector.of(List.of(protocol)))
                .isInstanceOf(DescriptionException.class)
                .hasMessageStartingWith("test.ksy:3: " + construct + " cannot be translated to Lua; ");
    }

    /** The folder of Kaitai Struct's test suite is given by {@code -Ddgmtap.kaitai}. */
    @Test
    void theLanguagesTestSuiteIsReadAlike() throws Exception {
        Path suite = Path.of(System.getProperty("dgmtap.kaitai", ""));
        assumeTrue(!suite.toString().isEmpty(), "-Ddgmtap.kaitai does not name the folder of kaitai_struct_tests");
        Map<String, String> refused = new TreeMap<>();
        int translatedCount = 0;
        try (Stream<Path> files = Files.list(suite.resolve("spec/ks"))) {
            for (Path file : files.filter(each -> each.toString().endsWith(".kst"))
                    .sorted()
                    .toList()) {
                Yaml.Mapping test =
                        new YamlReader().read("test", Files.readString(file)).mapping();
                String id = test.require("id").text();
                try {
                    add(
                            new DescribedProtocol(CompiledDescription.load(
                                    suite.resolve("formats/" + id + ".ksy"),
                                    List.of(suite.resolve("formats/ks_path")))),
                            Files.readAllBytes(
                                    suite.resolve("src/" + test.require("data").text())));
                    translatedCount++;
                } catch (DescriptionException e) {
                    refused.put(id, e.getMessage());
                }
            }
        }
        assertThat(translatedCount).as("refused: %s", refused).isGreaterThanOrEqualTo(305);
        assertLuaAgrees();
    }

    private static DescribedProtocol described(String text) {
        return new DescribedProtocol(CompiledDescription.load("test.ksy", Map.of("test.ksy", text)));
    }

    private void add(DescribedProtocol protocol, byte[] data) {
        String name = protocol.keys().name();
        Bytes bytes = Bytes.wrap(data);
        script.append(
                "dump(%s, %s, %s)\n".formatted(Lua.string(name), LuaDissector.table(protocol), Lua.string(bytes)));
        expected.addAll(InterpreterDump.of(name, protocol.keys().description(), bytes));
    }

    private void assertLuaAgrees() throws Exception {
        Path file = folder.resolve("test.lua");
        try (var in = LuaValuesTest.class.getResourceAsStream("dump.lua")) {
            Files.writeString(
                    file, LuaDissector.runtime() + new String(in.readAllBytes(), StandardCharsets.UTF_8) + script);
        }
        for (String lua : List.of("lua5.2", "lua5.4")) {
            List<String> lines = run(lua, file);
            List<String> missing = new ArrayList<>(expected);
            missing.removeAll(new HashSet<>(lines));
            lines.removeAll(new HashSet<>(expected));
            assertThat(lines.stream().limit(10).toList())
                    .as("what %s has otherwise than Java", lua)
                    .isEqualTo(missing.stream().limit(10).toList());
        }
    }

    private static List<String> run(String lua, Path file) throws IOException {
        Process process;
        try {
            process = new ProcessBuilder(lua, file.toString())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            return abort(lua + " is not installed");
        }
        try (var out = process.inputReader(StandardCharsets.ISO_8859_1)) {
            return new ArrayList<>(out.lines().toList());
        }
    }
}
