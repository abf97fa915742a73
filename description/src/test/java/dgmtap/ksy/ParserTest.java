package dgmtap.ksy;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.parse.ArrayValue;
import dgmtap.ksy.parse.Field;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Layout;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
    @Test
    void goesOnWhereItStoppedWhenBytesComeSingly() {
        // Reading or searching again from the start would exceed the limit on steps many times over.
        Parser parser = Descriptions.parser("""
                seq:
                  - {id: name, type: strz}
                  - {id: items, type: item, repeat: until, repeat-until: _.value == 0}
                types:
                  item: {seq: [{id: value, type: u2}]}
                """, false);
        Bytes data = Bytes.fromHex("61".repeat(30_000) + "00" + "0102".repeat(10_000) + "0000");

        for (int size = 0; size < data.size(); size++) {
            assertThat(parser.parse(data.slice(0, size), true).kind()).isSameAs(Mismatch.Kind.INCOMPLETE);
        }

        assertThat(parser.parse(data.concat(Bytes.utf8("next")), true)).isNull();
        assertThat(parser.length()).isEqualTo(data.size());
        assertThat(((ArrayValue) parser.root().get("items")).size()).isEqualTo(10_001);
    }

    @ParameterizedTest
    @CsvSource({"0401, true, INCOMPLETE, body", "0401, false, TRUNCATED, body", "0101ff, true, OVERRUN, body.x"})
    void tellsTheEndOfTheDataFromTheEndOfASubstream(String hex, boolean more, Mismatch.Kind kind, String path) {
        Mismatch mismatch = Descriptions.parser("""
                seq: [{id: len, type: u1}, {id: body, size: len, type: inner}]
                types: {inner: {seq: [{id: x, type: u2}]}}
                """, false).parse(Bytes.fromHex(hex), more);

        assertThat(mismatch.kind()).isEqualTo(kind);
        assertThat(mismatch.path()).isEqualTo(path);
        assertThat(mismatch.start()).isEqualTo(1);
    }

    @Test
    void collectsFailedValidationsWithTheirBytes() {
        Parser parser = Descriptions.parser("""
                seq:
                  - {id: magic, contents: [L, 1]}
                  - {id: sizes, type: u2, repeat: expr, repeat-expr: 2, valid: {max: 5}}
                """, true);

        assertThat(parser.parse(Bytes.fromHex("4c0200050006"), true)).isNull();
        assertThat(parser.invalid())
                .map(each -> each.path() + " " + each.start() + "-" + each.end() + " " + each.getMessage())
                .containsExactly(
                        "magic 0-2 expected [4c 01], found [4c 02]", "sizes[1] 4-6 expected at most 5, found 6");
    }

    @Test
    void rangesCountFromTheStartOfTheOuterData() {
        Parser parser = Descriptions.parser("""
                seq: [{id: skip, size: 2}, {id: body, size: 1, type: inner, process: xor(0xff)}]
                types: {inner: {seq: [{id: high, type: b3}, {id: low, type: b5}]}}
                """, false);

        assertThat(parser.parse(Bytes.fromHex("0000fc"), false)).isNull();
        assertThat(((Struct) parser.root().get("body")).field(1))
                .isEqualTo(new Field(3L, new Layout.Bits(5, false, null), 19, 24));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            seq: [{id: a, type: t}] | nesting
            seq: [{id: a, size: 0, repeat: expr, repeat-expr: 0xffffffffffffffff}] | limit
            seq: [{id: a, size: 0, repeat: until, repeat-until: false}] | limit
            seq: [{id: a, size: 0, repeat: eos}] | would never end
            seq: [{id: a, size: 0xffffffffff}] | has 1 left
            seq: [{id: a, size: -1}] | impossible
            seq: [{id: a, size: 1, process: zlib}] | zlib
            """)
    void endsWhatWouldNotEnd(String body, String expected) {
        assertThat(Descriptions.parser(body, false).parse(Bytes.fromHex("78"), false))
                .hasMessageContaining(expected);
    }

    @Test
    void limitsWhatZlibMayProduce() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
            out.write(new byte[8 << 20]);
        }

        Parser parser = Descriptions.parser("seq: [{id: a, size-eos: true, process: zlib}]", false);

        assertThat(parser.parse(Bytes.wrap(packed.toByteArray()), false)).hasMessageContaining("of memory");
    }
}
