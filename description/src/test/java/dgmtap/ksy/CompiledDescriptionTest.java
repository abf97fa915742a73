package dgmtap.ksy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.yaml.DescriptionException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompiledDescriptionTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            seq: [{id: a, tpye: u1}] | did you mean type?
            seq: [{id: len, type: u1}, {id: b, size: lenn}] | did you mean len?
            seq: [{id: a, type: u1, if: a == 1 && true}] | the logical operators are and, or and not
            seq: [{id: a, type: u1, if: a}] | as in x != 0
            seq: [{id: a}] | add size
            seq: [{id: a, size: 1, process: my.Code(1)}] | descriptions run no code
            seq: [{id: a, size: a._sizeof}] | depends on itself
            instances: {a: {value: b}, b: {value: a}} | depends on itself
            seq: &a [*a] | names no complete anchor
            seq: [} | this is not YAML
            """)
    void namesTheLineAndAFix(String body, String expected) {
        assertThatThrownBy(() -> Descriptions.load(body))
                .isInstanceOf(DescriptionException.class)
                .hasMessageStartingWith("t.ksy:2: ")
                .hasMessageContaining(expected);
    }

    @Test
    void refusesWhatWouldExhaustTheStackOrTheHeap() {
        StringBuilder aliases = new StringBuilder("-a0: &a0 [x, x]\n");
        StringBuilder chain = new StringBuilder("instances:\n");
        for (int i = 1; i < 1000; i++) {
            aliases.append("-a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
            chain.append("  a%d: {value: a%d}\n".formatted(i, i + 1));
        }
        Map<String, String> refusals = Map.of(
                aliases.toString(),
                "too large",
                chain + "  a1000: {value: 1}",
                "400 deep",
                "doc: " + "[".repeat(5000),
                "64 deep",
                "to-string: " + "(".repeat(5000),
                "nested too deeply",
                "to-string: a" + "?1:1".repeat(4000),
                "nested too deeply",
                "to-string: 1" + "+1".repeat(5000),
                "400 deep");
        refusals.forEach((body, expected) -> assertThatThrownBy(() -> Descriptions.load(body))
                .isInstanceOf(DescriptionException.class)
                .hasMessageContaining(expected));
    }

    @Test
    void aFieldMayUseTheSizeOfItsOwnType() {
        assertThat(Descriptions.dump("seq: [{id: a, type: u2, valid: _sizeof}, {id: b, size: 2 * 1}]", "00040102")
                        .fits())
                .isTrue();
    }

    @Test
    void aRecursiveTypeMayHandItsParentDown() {
        assertThat(Descriptions.dump("""
                seq: [{id: last, type: u1}, {id: head, type: node}]
                types:
                  node:
                    seq: [{id: v, type: u1}, {id: next, type: node, parent: _parent, if: v != _parent.last}]
                """, "020102").json())
                .isEqualTo("{'last':2,'head':{'v':1,'next':{'v':2,'next':null}}}");
    }

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    @Test
    void theTextsThatWereReadLoadAgainWithoutTheFiles() throws IOException {
        write("lib/common/b.ksy", "meta: {id: b, imports: [../c]}\nseq: [{id: x, type: c}]");
        write("lib/c.ksy", "meta: {id: c}");
        Path main =
                write("own/a.ksy", "\uFEFFmeta:\r\n  id: a\r\n  imports: [/common/b]\r\nseq: [{id: x, type: b}]\r\n");

        CompiledDescription loaded = CompiledDescription.load(main, List.of(folder.resolve("lib")));

        assertThat(loaded.texts()).containsOnlyKeys("a.ksy", "/common/b.ksy", "/c.ksy");
        assertThat(CompiledDescription.load(loaded.mainName(), loaded.texts())
                        .description()
                        .types())
                .extracting(StructType::name)
                .containsExactly("a", "b", "c");
    }

    @ParameterizedTest
    @CsvSource({"../secret, outside", "/../secret, outside", "link, outside", "folder, not a regular file"})
    void importsOnlyFilesInItsFolders(String imported, String expected) throws IOException {
        Path secret = write("secret.ksy", "meta: {id: secret}");
        Path main = write("own/a.ksy", "meta: {id: a, imports: [" + imported + "]}");
        Files.createSymbolicLink(folder.resolve("own/link.ksy"), secret);
        Files.createDirectory(folder.resolve("own/folder.ksy"));

        assertThatThrownBy(() -> CompiledDescription.load(main, List.of()))
                .hasMessageContaining("a.ksy:1: ")
                .hasMessageContaining(expected);
    }
}
