package dgmtap.ksy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileDumpTest {
    @Test
    void writesEachKindOfValue() {
        assertThat(Descriptions.dump("""
                seq:
                  - {id: big, type: u8}
                  - {id: kinds, type: u1, enum: e, repeat: expr, repeat-expr: 2}
                  - {size: 2}
                  - {id: text, type: str, size: 4}
                  - {id: nan, type: f4}
                  - {id: gone, type: u1, if: false}
                instances: {half: {value: 1 / 2.0}}
                enums: {e: {1: one}}
                """, "ffffffffffffffff0102abcd1bc29b5c7fc00000")
                        .json())
                .isEqualTo("{'big':18446744073709551615,'kinds':['one',2],'_unnamed2':'abcd',"
                        + "'text':'\\u001b\\u009b\\\\','nan':'NaN','gone':null,'half':0.5}");
    }

    @Test
    void keepsWhatWasReadBeforeAnError() {
        assertThat(Descriptions.dump("""
                seq: [{id: pairs, type: pair, repeat: eos}]
                types: {pair: {seq: [{id: a, type: u1}, {id: b, type: u2}]}}
                """, "0100020300"))
                .isEqualTo(new Descriptions.Dump(
                        "{'pairs':[{'a':1,'b':2},{'a':3}]}",
                        false,
                        List.of("at offset 4, pairs[1].b: needs 2 bytes, but the data has 1 left")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"value: 1 / 0 | true", "pos: 9, type: u1 | false"})
    void leavesOutAnInstanceThatFails(String instance, boolean fits) {
        Descriptions.Dump dump = Descriptions.dump("instances: {bad: {" + instance + "}, good: {value: 1}}", "00");

        assertThat(dump.json()).isEqualTo("{'good':1}");
        assertThat(dump.fits()).isEqualTo(fits);
        assertThat(dump.problems()).singleElement().asString().endsWith("the instance bad is left out");
    }

    @Test
    void aStructureWithinItselfShowsItsSimpleValues() {
        assertThat(Descriptions.dump("seq: [{id: a, type: u1}]\ninstances: {top: {value: _root}}", "07")
                        .json())
                .isEqualTo("{'a':7,'top':{'a':7}}");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"seq: [{id: a, type: u1}] | repeats itself", "doc: empty | over 300 deep"})
    void cutsInstancesThatRecurseWithoutEnd(String seq, String expected) {
        Descriptions.Dump dump =
                Descriptions.dump(seq + "\ninstances: {left: {pos: 0, type: t}, right: {pos: 0, type: t}}", "07");

        assertThat(dump.fits()).isTrue();
        assertThat(dump.problems()).first().asString().contains(expected);
    }
}
