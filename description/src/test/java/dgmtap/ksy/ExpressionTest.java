package dgmtap.ksy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.parse.Values;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTest {
    private static String valueOf(String expression) {
        Parser parser =
                Descriptions.parser("enums: {e: {1: one}}\ninstances:\n  x:\n    value: |\n      " + expression, false);
        assertThat(parser.parse(Bytes.fromHex("0102"), false)).isNull();
        return Values.show(parser.root().get("x"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            1 + 2 * 3 << 1; 14
            6 & 3 == 2 and not 1 > 2; true
            -7 / 2; -4
            -7 % 3; 2
            7 % -3; -2
            7 / -2; -4
            7 / 2.0; 3.5
            (true ? 7 : 0.5) / 2; 3.5
            0xffff_ffff_ffff_ffff + 1; 18446744073709551616
            0xffff_ffff_ffff_ffff >> 60 == 0b1111; true
            1 << 63; 9223372036854775808
            ~0o7; -8
            1e2.to_i; 100
            12.to_s.reverse.to_i(16); 33
            "a\\u00e9\\101".substring(1, 99); "éA"
            f"{1 + 1} of {'x'}"; "2 of x"
            [3, 1, 2].min + [300, 2].max; 301
            [0xff] > [0x01, 0x02]; true
            [0x68, 0x69].to_s("ascii"); "hi"
            e::one.to_i + _io.size; 3
            bitsizeof<b3> + sizeof<u4>; 7
            """)
    void evaluates(String expression, String expected) {
        assertThat(valueOf(expression)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1 / 0; division by zero
            [1][1]; there is no item 1
            1 << 100000000000; over 256 bits
            "1x".to_i; not a number
            x.as<u1> + 1; depends on itself
            _parent.as<t>._io.pos; absent
            _io.as<str>; expected a string
            """)
    void saysWhyThereIsNoValue(String expression, String expected) {
        assertThatThrownBy(() -> valueOf(expression))
                .isInstanceOf(Mismatch.class)
                .hasMessageContaining(expected);
    }
}
