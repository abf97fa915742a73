package dgmtap.described;

import static dgmtap.described.Session.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.described.message.DecodedMessage;
import dgmtap.filter.Completion;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.filter.OutputField;
import dgmtap.finding.Rule;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Side;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DescribedProtocolTest {
    private static final String LOCKERS = """
            meta:
              id: lockers
              endian: be
              -dgmtap:
                ports: [tcp/7450]
                type: kind
                pairs:
                  - request: kind == kinds::put
                    reply: kind == kinds::stored
                    key: ticket
                    within: 2s
            seq:
              - {id: magic, contents: L}
              - {id: kind, type: u1, enum: kinds}
              - {id: ticket, type: u1}
              - {id: length, type: u2}
              - id: body
                size: length
                type: {switch-on: kind, cases: {'kinds::put': put, 'kinds::stored': stored}}
            types:
              put:
                seq:
                  - {id: length, type: u1}
                  - {id: item, type: str, size: length, encoding: UTF-8}
              stored:
                seq:
                  - {id: door, type: u1, valid: {max: 40}}
            enums:
              kinds: {1: put, 2: stored}
            """;
    private static final String PUT = "'L' 01 07 0004 03 'hat'";
    private static final String STORED = "'L' 02 07 0001 05";

    private static String withKeys(String keys) {
        return LOCKERS.replace("    type: kind\n", "    type: kind\n    " + keys + "\n");
    }

    @ParameterizedTest
    @CsvSource({
        "item, 1 2 3",
        "left.item, 1",
        "rows.item, 2 3",
        "rows.rows.item, 2 3",
        "rows.cell.item, 2 3",
        "left.rows.item, ''",
        "shown.tag, ''",
        "tag, 9 9 9",
        "shown.count, 5"
    })
    void aColumnHasTheSameValuesWithAndWithoutTheFullTree(String path, String expected) throws FilterException {
        Session session = Session.of("""
                meta: {id: nested}
                seq:
                  - {id: left, type: cell}
                  - {id: rows, type: row, repeat: expr, repeat-expr: 2}
                  - {id: shown, type: wrapper}
                types:
                  cell: {seq: [{id: item, type: u1}], instances: {tag: {value: 9}}}
                  row: {seq: [{id: cell, type: cell}]}
                  counter: {seq: [{id: count, type: u1}]}
                  wrapper:
                    -dgmtap: {show: inner}
                    seq: [{id: tag, type: u1}, {id: inner, type: counter}]
                """).overUdp().client("01 02 03 04 05").end();
        Message message = session.messages.get(0);
        List<OutputField> column = List.of(OutputField.named(path, List.of(session.protocol)));

        var pruned = OutputField.read(column, message, message.frame().moment());
        assertThat(message.content().fields()).hasSize(3);

        assertThat(OutputField.read(column, message, message.frame().moment())).isEqualTo(pruned);
        assertThat(pruned.get(0).stream().map(OutputField.Occurrence::text).collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, 1000})
    void decodesAndPairsHoweverTheBytesAreDivided(int segmentSize) {
        Session session = Session.of(LOCKERS)
                .inSegmentsOf(segmentSize)
                .client(PUT + "'L' 01 08 0001 00")
                .server("'L' 02 08 0001 06" + STORED)
                .end();

        assertThat(session.lines())
                .containsExactly(
                        "PUT ticket=7 item=hat", "PUT ticket=8", "STORED ticket=8 door=6", "STORED ticket=7 door=5");
        assertThat(session.links()).containsExactly("2>3", "1>4");
        assertThat(session.verdicts()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'L' 02 07 0001 29       | malformed server 5
            'M' 02 07 0001 05       | malformed server 0
            'L' 01 07 0002 05 'h'   | malformed server 6
            'L' 09 07 0001 05       | unknown-type server 1
            """)
    void aFaultyMessageIsOneFindingAndTheNextDecodes(String faulty, String verdict) {
        Session session =
                Session.of(LOCKERS).client(PUT).server(faulty).server(STORED).end();

        assertThat(session.verdicts()).containsExactly(verdict);
        assertThat(session.lines()).hasSize(3).last().isEqualTo("STORED ticket=7 door=5");
    }

    @Test
    void aLateReplyIsMissedAndAnOptionalOneBlamesNobody() {
        assertThat(Session.of(LOCKERS).client(PUT).after(3).server(STORED).end().verdicts())
                .containsExactly("no-reply server");
        String optional = LOCKERS.replace("within: 2s", "within: 2s\n        optional: true");
        assertThat(Session.of(optional)
                        .client(PUT)
                        .after(3)
                        .server(STORED)
                        .end()
                        .verdicts())
                .containsExactly("no-reply nobody");
    }

    @Test
    void aReplyNeedsARequestOnlyIfThePairSaysSoAndAllWasCaptured() {
        String strict = LOCKERS.replace("within: 2s", "only-when-asked: true");

        assertThat(Session.of(LOCKERS).server(STORED).end().verdicts()).isEmpty();
        assertThat(Session.of(strict).server(STORED).end().verdicts()).containsExactly("out-of-state server");
        assertThat(Session.of(strict).withoutItsStart().server(STORED).end().verdicts())
                .isEmpty();
    }

    @Test
    void aRuleHasItsCodeBytesAndWords() {
        String rule = "rules: [{code: odd, when: ticket % 2 == 1, field: ticket,"
                + " says: 'has the ticket {ticket}', fix: Count by 2.}]";
        Session session =
                Session.of(withKeys(rule)).client(PUT + "'L' 01 08 0001 00").end();

        assertThat(session.verdicts()).containsExactly("odd client 2");
        assertThat(session.findings.get(0).message()).isEqualTo("PUT from 192.0.2.10:40000 has the ticket 7");
        assertThat(session.protocol.rules()).extracting(Rule::usualFix).containsExactly("Count by 2.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            size: length,     | size: length / (length - 3),
            key: ticket       | key: 1 / (ticket - 7)
            size: length\\n   | size: length / (ticket - 7)\\n
            size: length\\n   | size: length * 100000000\\n
            size: length\\n   | size-eos: true\\n
            """)
    void aMistakeInTheDescriptionBlamesNobody(String right, String wrong) {
        Session session = Session.of(LOCKERS.replace(right.translateEscapes(), wrong.translateEscapes()))
                .client(PUT)
                .close(Side.INITIATOR)
                .end();

        assertThat(session.verdicts()).containsExactly("plugin-failed nobody");
    }

    @Test
    void whatFollowsAFailedChangeOfPhaseBlamesNobody() {
        Session session = Session.of(withKeys("stop: 1 / (ticket - 7) == 0"))
                .client(PUT)
                .server("'L' 02 09 0001 29")
                .end();

        assertThat(session.verdicts()).containsExactly("plugin-failed nobody", "frame-guessed nobody 5");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 1000})
    void aWrongMagicNumberIsTheSendersFaultHoweverItArrives(int segmentSize) {
        Session session = Session.of(LOCKERS)
                .inSegmentsOf(segmentSize)
                .server("'M' 02 07 0001 05")
                .end();

        assertThat(session.verdicts()).containsExactly("malformed server 0");
    }

    @Test
    void instancesCannotBlowUpTheFieldTree() {
        String lists = IntStream.range(1, 15)
                .mapToObj(i -> "l%d: {value: '[l%d, l%d]'}".formatted(i, i - 1, i - 1))
                .collect(Collectors.joining(", "));
        Session session = Session.of("""
                meta: {id: loops}
                seq: [{id: items, type: item, repeat: expr, repeat-expr: 2}]
                instances: {l0: {value: 1}, %s}
                types: {item: {seq: [{id: a, type: u1}], instances: {all: {value: _parent.items}}}}
                """.formatted(lists)).client("01 02").end();

        assertThat(session.field(1, "l2.1.1")).isEqualTo("1");
        assertThat(session.messages.get(0).content().fields()).hasSize(10);
    }

    @Test
    void aFileWithoutKeysDecodesDatagramsAndStreams() {
        String plain = "{meta: {id: plain}, seq: [{id: a, type: u1}, {id: b, type: u1}]}";

        assertThat(Session.of(plain).client("01 02 03 04").end().lines())
                .containsExactly("MESSAGE a=1 b=2", "MESSAGE a=3 b=4");
        assertThat(Session.of(plain)
                        .overUdp()
                        .client("01 02 03")
                        .server("01")
                        .end()
                        .verdicts())
                .containsExactly("trailing-bytes client 2", "malformed server 1");
    }

    @Test
    void theDefaultSummaryBracketsListsAndSpellsPrintableBytes() {
        Session session =
                Session.of("""
                meta: {id: plain}
                seq: [{id: items, type: item, repeat: eos}]
                types: {item: {seq: [{id: length, type: u1}, {id: value, size: length}]}}
                """).overUdp().client("02 0a00 09 'some text'").end();

        assertThat(session.lines()).containsExactly("MESSAGE items=[value=0a00, value=\"some text\"]");
    }

    @Test
    void anEditKeepsEverySizeRight() {
        Session session = Session.of(LOCKERS).client(PUT).end();

        assertThat(session.edit(1, "body.item", "scarf")).isEqualTo(bytes("'L' 01 07 0006 05 'scarf'"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"size: 3, encoding", "size: length * 1, encoding"})
    void anEditKeepsTheLengthIfTheSizeCannotFollow(String size) {
        Session session = Session.of(LOCKERS.replace("size: length, encoding", size))
                .client(PUT)
                .end();

        assertThat(session.edit(1, "body.item", "cap")).isEqualTo(bytes(PUT.replace("hat", "cap")));
        assertThatThrownBy(() -> session.edit(1, "body.item", "scarf")).hasMessageContaining("its length must stay");
    }

    @Test
    void filtersKnowNestedFieldsAndLabels() throws FilterException {
        Session session = Session.of(LOCKERS).client(PUT).server(STORED).end();
        List<Protocol> protocols = List.of(session.protocol);
        Filter filter = Filter.parse("type == STORED && kind == stored && body.door > 4", protocols);

        assertThat(session.messages).filteredOn(filter::matches).containsExactly(session.messages.get(1));
        assertThat(Completion.of("kind == S", protocols).choices()).containsExactly("STORED");
    }

    @Test
    void aTypeMayComeFromTheWire() throws FilterException {
        Session session = Session.of("""
                meta: {id: lines, -dgmtap: {type: word}}
                seq: [{id: word, type: str, terminator: 10, encoding: UTF-8}]
                """).client("'get' 0a 1b '[2J' 0a").end();

        assertThat(session.lines()).containsExactly("GET", "OTHER");
        assertThat(Filter.parse("type == GET", List.of(session.protocol)).matches(session.messages.get(0)))
                .isTrue();
    }

    @Test
    void aMessageEqualsItsFrameDecodedAgain() {
        Session session = Session.of(LOCKERS).client(PUT).server(STORED).end();
        Message put = session.messages.get(0);

        assertThat(session.protocol.describe("lockers", put.revision(), put.frame()))
                .isEqualTo(put.content())
                .isNotEqualTo(session.messages.get(1).content());
    }

    @Test
    void namesTheFieldsThatVary() {
        Session session = Session.of(withKeys("varies: [ticket]")).client(PUT).end();

        assertThat(((DecodedMessage) session.messages.get(0).content()).varyingFields())
                .containsExactly("ticket");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sumary: x                          | did you mean summary?
            summary: "{tiket}"                 | did you mean ticket?
            summary: "{ticket"                 | not closed
            summary: {ticket}                  | put the whole line in quotes
            show: tiket                        | did you mean ticket?
            next-phase: kind                   | has no phase
            stop: ticket                       | boolean
            rules: [{code: a, when: 'true'}]   | the key fix is missing
            rules: [{code: A b, when: 'true'}] | is no code
            """)
    void aWrongKeyIsRefusedWithItsLineAndAFix(String keys, String advice) {
        assertThatThrownBy(() -> Session.load(withKeys(keys)))
                .isInstanceOf(DescriptionException.class)
                .hasMessageStartingWith("test.ksy:7:")
                .hasMessageContaining(advice);
    }
}
