package dgmtap.screen;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import com.googlecode.lanterna.TextCharacter;
import com.googlecode.lanterna.input.MouseActionType;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MessagesTabTest {
    private final Desk desk = Desk.viewing("cheater.pcap");

    MessagesTabTest() throws IOException {}

    private static Message lie() throws IOException {
        return Desk.messages("cheater.pcap").stream()
                .filter(message -> !message.findings().isEmpty())
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theFirstScreenNamesPartiesAndGivesCountsAndKeys() {
        assertThat(desk.selected().get(0)).isEqualTo("▸ 4 0.000 Alice → server HELLO_FROM_CLIENT version 1.2.0.4 ┃");
        assertThat(desk.screen())
                .contains("protocol_version \"1.2.0.4\"", "44 47 4d 54 00 0b 00 01 DGMT....")
                .containsPattern("\\d+ messages │ 1 error │ signatures \\d+ valid │ hashes \\d+ matched")
                .contains("/ filter", "? help q quit");
    }

    @Test
    void keysMoveThroughTheList() throws IOException {
        assertThat(desk.press("j", "Down", "k").selected().get(0)).contains(" 6 0.001 server → Alice");
        assertThat(desk.press("PageDown").selected().get(0)).startsWith("▸ 27 ");
        assertThat(desk.press("G").selected().get(0)).contains("(hangs up)");
        assertThat(desk.press("g").selected().get(0)).startsWith("▸ 4 ");
    }

    @Test
    void theHexViewMarksTheFieldTheFindingAndWhatIsSigned() throws IOException {
        Message lie = lie();
        Bytes frame = lie.frame().bytes();
        desk.resize(160, 50).press("n");

        assertThat(desk.selected().get(0)).contains("Bob → Carol ERROR ROUND [equivocation] round 20");
        assertThat(desk.screen()).contains("error equivocation: Bob sent Carol a round 20");
        assertThat(desk.hexWhere(TextCharacter::isBold))
                .isEqualTo(frame.slice(lie.findings().get(0).range()).hex());
        assertThat(desk.hexWhere(TextCharacter::isUnderlined))
                .isEqualTo(frame.slice(10, frame.size() - 42).hex());
        assertThat(desk.click("round_number").hexWhere(TextCharacter::isReversed))
                .isEqualTo("00000014");
    }

    @Test
    void aByteSelectsItsField() throws IOException {
        assertThat(desk.click("02 00 04").selected().get(1)).contains("protocol_version");
        assertThat(desk.press("Left", "Left").selected().get(1)).contains("type HELLO_FROM_CLIENT");
        assertThat(desk.screen()).contains("Byte 6");
    }

    @Test
    void theMouseSelectsScrollsAndPressesKeys() throws IOException {
        assertThat(desk.click("CREATE_USER").selected().get(0)).startsWith("▸ 12 ");
        assertThat(desk.mouse(MouseActionType.SCROLL_DOWN, desk.find("CREATE_USER"))
                        .screen())
                .doesNotContain("0.001 server");
        assertThat(desk.click("finding").selected().get(0)).contains("ERROR");
        assertThat(desk.click("Connections").screen()).contains("Peer links");
    }

    @Test
    void aReplyLeadsToItsRequestAndBack() throws IOException {
        desk.click("USER_CREATION");
        assertThat(desk.screen()).contains("r go to request");
        assertThat(desk.press("r").selected().get(0)).contains("CREATE_USER");
        assertThat(desk.press("Backspace").selected().get(0)).contains("USER_CREATION");
    }

    @Test
    void aSignatureLeadsToTheAnnouncementOfItsKey() throws IOException {
        List<String> selected = desk.resize(160, 50).press("n", "r").selected();

        assertThat(selected.get(0)).contains("server → Alice UPDATE_CLIENT_STATUS", "Bob");
        assertThat(selected.get(1)).contains("public_key");
    }

    @Test
    void aHashLeadsToItsRoundEvenIfTheFilterHidesIt() throws IOException {
        desk.press("/", "finding", "Enter").await("1 shown").press("Tab", "Down", "Down");

        assertThat(desk.press("Enter").selected().get(0)).contains("Alice → Bob sig ok ROUND round 19");
        assertThat(desk.screen()).contains("The filter hid this message");
        assertThat(desk.press("Backspace").await("1 shown").selected().get(1)).contains("round_hash → round");
    }

    @Test
    void aFilterCompletesNamesAndShowsItsErrorInPlace() throws IOException {
        assertThat(desk.press("/", "round_").screen())
                .contains("Tab: round_hash round_hashes round_hashes_size round_number");
        desk.press("n", "Tab", "== 7 && typ", "Tab", "== rou", "Tab", "&& sendr", "Enter");

        assertThat(desk.screen())
                .contains("did you mean sender?", "Filter: round_number == 7 && type == ROUND && sendr");
        assertThat(desk.terminal.getCharacter(desk.find("sendr ")).isReversed()).isTrue();

        desk.press("End", "Backspace", "er == Bob", "Enter").await("2 shown");
        assertThat(desk.press("Escape").screen()).doesNotContain("Filter:");
        assertThat(desk.press("/", "Up").screen()).contains("sender == Bob");
    }

    @Test
    void idleMessagesCanBeHiddenUnlessTheyHaveAFinding() throws IOException {
        long busy = Desk.messages("cheater.pcap").stream()
                .filter(message -> !message.content().summary().matches("(peer .*)?round \\d+")
                        || !message.findings().isEmpty())
                .count();

        desk.press("h").await(" " + busy + " shown");

        assertThat(desk.press("n").selected().get(0)).contains("ERROR");
    }

    @Test
    void theFilteredViewIsExportedButNoFileIsOverwritten(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("chat.json");
        desk.press("/", "type == CHAT_SEND", "Enter", "e");
        String[] erase = Collections.nCopies(20, "Backspace").toArray(String[]::new);
        desk.press(erase).press(file.toString(), "Enter").await("wrote 8 messages");

        assertThat(JsonParser.parseString(Files.readString(file)).getAsJsonArray())
                .extracting(record -> record.getAsJsonObject().get("record").getAsString())
                .hasSize(10)
                .startsWith("header", "message")
                .endsWith("summary");
        assertThat(desk.press("e").press(erase).press(file.toString(), "Enter").screen())
                .contains("exists already");
    }
}
