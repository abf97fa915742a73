package dgmtap.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.Revision;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.script.ScriptedSession;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest {
    private static final List<Protocol> PROTOCOLS = List.of(new DgmtProtocol(DgmtOptions.DEFAULTS));
    private static final List<Message> MESSAGES = messages();

    private static List<Message> messages() {
        ScriptedSession session = ScriptedSession.wholeGame(Revision.LATEST);
        session.player("Dave").logIn().wire.sendPayload(Bytes.fromHex("0400"));
        return session.run().messages();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            type == ROUND && round_number > 5                   ; 12
            type eq round and not round_number le 5             ; 12
            round_number in {0, 0x7}                            ; 12
            moves                                               ; 16
            move.x_offset == 6 || y_offset == 6                 ; 4
            round_hashes.peer_id != 1                           ; 0
            signature == valid                                  ; 56
            signature == invalid                                ; 0
            hashes == placeholder                               ; 6
            text contains "日本"                                ; 1
            text matches "^GG|passed"                           ; 2
            message.type == CHAT_SEND                           ; 1
            finding                                             ; 1
            finding == trailing-bytes && culprit == Dave        ; 1
            !(protocol == dgmt || sender != Bob)                ; 21
            dst == 192.0.2.1:1379 && src == 192.0.2.13          ; 3
            session_id == 0x1122334455667788 && protocol == dgmt; 3
            piece == T                                          ; 1
            status == 0                                         ; 3
            has_password == false                               ; 1
            raw contains "passed on" && fields.signature        ; 1
            tcp.dstport == 1379 && ip.src == 192.0.2.13         ; 3
            tcp.dstport in {1370..1379} && ip.src == 192.0.2.13/32; 3
            ip.addr != 192.0.2.0/24 || udp || udp.port || ipv6  ; 0
            ipv6.addr == ::/0 || ipv6.src == ::ffff:192.0.2.13  ; 0
            tcp && ip && dgmtp2p.round_number > 5               ; 12
            dgmt.round_number || dgmt.type == ROUND             ; 0
            dgmtp2p.signature == valid                          ; 56
            dgmt && type == 4 && finding                        ; 1
            dgmt.type == 0x04 && dgmt.trailing                  ; 1
            trailing == 00                                      ; 1
            """)
    void picksMessages(String filter, int count) throws FilterException {
        assertThat(MESSAGES)
                .filteredOn(Filter.parse(filter, PROTOCOLS)::matches)
                .hasSize(count);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type == ROUND && round_numbr > 1 | 18 | did you mean round_number?
            type == RUOND                    | 9  | did you mean ROUND?
            signature == bad                 | 14 | it is one of invalid, unverifiable, valid
            move.x_ofset == 1                | 6  | did you mean x_offset?
            tcp.prot == 1                    | 1  | did you mean tcp.port?
            dgmt.tpye == 1                   | 6  | did you mean type?
            dgmt.type == RUOND               | 14 | did you mean ROUND?
            ip.src == 10.0.0.256             | 11 | expected an address
            ip.src == 10.0.0.0/33            | 11 | expected an address
            ipv6.src == 1:2                  | 13 | expected an address
            frame.time_relative > soon       | 23 | a number of seconds
            type = ROUND                     | 6  | did you mean ==?
            round_number > many              | 16 | expected a number
            text > 1                         | 8  | does not apply
            text contains "gg                | 15 | no closing quote
            (finding                         | 9  | but the filter ends
            finding finding                  | 9  | expected an operator
            text matches "("                 | 14 | no regular expression
            """)
    void aMistakeGetsItsColumnAndAHint(String filter, int column, String hint) {
        assertThatThrownBy(() -> Filter.parse(filter, PROTOCOLS))
                .hasMessageContaining(hint)
                .isInstanceOfSatisfying(
                        FilterException.class, e -> assertThat(e.column()).isEqualTo(column));
    }

    @ParameterizedTest
    @CsvSource({
        "tcp.sr, tcp.srcport",
        "dgmtp2p.round_n, dgmtp2p.round_number",
        "dgmt.type == KEEP, KEEP_ALIVE",
        "move.x_, move.x_offset"
    })
    void completesDottedNames(String typed, String choice) {
        assertThat(Completion.of(typed, PROTOCOLS).choices()).containsExactly(choice);
    }

    @Test
    void depthIsBoundedButLengthIsNot() throws FilterException {
        assertThatThrownBy(() -> Filter.parse("(".repeat(100_000), PROTOCOLS))
                .hasMessageContaining("nested more than 100 deep");
        assertThat(Filter.parse("index == 0 || ".repeat(20_000) + "index == 1", PROTOCOLS)
                        .matches(MESSAGES.get(0)))
                .isTrue();
    }

    @Test
    void aGroupMayRepeatOverTheLongestText() {
        RegexSearch search = new RegexSearch(Pattern.compile("^(a|b)*c"));
        assertThat(search.isIn("ab".repeat(32_000) + "c")).isTrue();
        assertThat(search.isIn("ab".repeat(32_000))).isFalse();
    }

    @Test
    void aSearchThatOutgrowsEveryStackSaysSo() {
        RegexSearch search = new RegexSearch(Pattern.compile("^(a|b)*c"));
        assertThatThrownBy(() -> search.isIn("ab".repeat(8 << 20)))
                .isInstanceOf(SearchTooDeepException.class)
                .hasMessageContaining("repeats a group too often for a text of 16777216 characters");
    }
}
