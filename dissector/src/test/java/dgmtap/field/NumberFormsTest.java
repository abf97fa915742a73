package dgmtap.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Varints, floats and bit fields: reading them, and editing them. */
class NumberFormsTest {
    private static String edit(String hex, Consumer<Cursor> layout, String path, String typed) {
        Cursor in = Cursor.recording(Bytes.fromHex(hex));
        layout.accept(in);
        return FieldEdit.apply(Bytes.fromHex(hex), in.fields(), path, typed).hex();
    }

    @ParameterizedTest
    @CsvSource({"00, 0", "7f, 127", "8001, 128", "ffffff7f, 268435455", "ffffffffffffffffff01, 18446744073709551615"})
    void aVarintIsReadAndWritten(String hex, String number) {
        Cursor in = Cursor.recording(Bytes.fromHex(hex));

        assertThat(Long.toUnsignedString(in.varint("n"))).isEqualTo(number);
        assertThat(in.fields().get(0).value().display()).isEqualTo(number);
        assertThat(edit("05", other -> other.varint("n"), "n", number)).isEqualTo(hex);
    }

    @ParameterizedTest
    @CsvSource({"80, needs 2 bytes", "ffffffffffffffffff02, more than 64 bits", "8080808080808080808000, more than 64"})
    void aVarintThatDoesNotEndIsMalformed(String hex, String problem) {
        assertThatThrownBy(() -> Cursor.over(Bytes.fromHex(hex)).varint("n"))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining(problem);
    }

    @Test
    void floatsHaveEitherByteOrder() {
        Consumer<Cursor> layout = in -> {
            assertThat(in.f32("small")).isEqualTo(0.1f);
            assertThat(in.fields().get(0).value().display()).isEqualTo("0.1");
            in.order(ByteOrder.LITTLE_ENDIAN);
            assertThat(in.f64("large")).isEqualTo(1.0);
        };

        assertThat(edit("3dcccccd000000000000f03f", layout, "small", "-2")).isEqualTo("c0000000000000000000f03f");
        assertThat(edit("3dcccccd000000000000f03f", layout, "large", "2")).isEqualTo("3dcccccd0000000000000040");
    }

    @Test
    void anEditOfBitsKeepsTheirNeighbours() {
        Field bits = new Field("n", new ByteRange(0, 2), new Value.Numeric(0xFF, null), Encoding.UNSIGNED_LITTLE);

        assertThat(FieldEdit.apply(Bytes.fromHex("ffff"), List.of(bits.masked(0x0FF0)), "n", "0x12")
                        .hex())
                .isEqualTo("2ff1");
        assertThatThrownBy(() -> edit("ff", in -> in.bits("qos", 1, 2, List.of()), "qos", "4"))
                .hasMessage("it takes a number from 0 to 3");
    }

    @Test
    void aSizeCountsTheGrowthOfAVarintWithinIt() {
        List<Field> fields = List.of(
                new Field("all", new ByteRange(0, 1), new Value.Numeric(2, null), Encoding.UNSIGNED)
                        .measuring(new ByteRange(1, 3)),
                new Field("length", new ByteRange(1, 2), new Value.Numeric(1, null), Encoding.VARINT)
                        .measuring(new ByteRange(2, 3)),
                new Field("text", new ByteRange(2, 3), new Value.Text("a"), Encoding.UTF8));

        assertThat(FieldEdit.apply(Bytes.fromHex("020161"), fields, "text", "b".repeat(128))
                        .hex())
                .isEqualTo("828001" + "62".repeat(128));
    }
}
