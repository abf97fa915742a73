package dgmtap.screen.tab;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import com.googlecode.lanterna.TextCharacter;
import com.googlecode.lanterna.input.MouseActionType;
import dgmtap.bytes.Bytes;
import dgmtap.journal.SampleCaptures;
import dgmtap.protocol.Message;
import dgmtap.screen.ScreenDriver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MessagesTabTest {
    private final ScreenDriver driver = ScreenDriver.viewing("cheater.pcap");

    MessagesTabTest() throws IOException {}

    private static Message firstMessageWithFinding() throws IOException {
        return SampleCaptures.messages("cheater.pcap").stream()
                .filter(message -> !message.findings().isEmpty())
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theFirstScreenNamesPartiesAndGivesCountsAndKeys() {
        assertThat(driver.selected().get(0)).isEqualTo("▸ 4 0.000 Alice → server HELLO_FROM_CLIENT version 1.2.0.4 ┃");
        assertThat(driver.screen())
                .contains("protocol_version \"1.2.0.4\"", "44 47 4d 54 00 0b 00 01 DGMT....")
                .containsPattern("\\d+ messages │ 1 error │ signatures \\d+ valid │ hashes \\d+ matched")
                .contains("/ filter", "? help q quit");
    }

    @Test
    void keysMoveThroughTheList() throws IOException {
        assertThat(driver.press("j", "Down", "k").selected().get(0)).contains(" 6 0.001 server → Alice");
        assertThat(driver.press("PageDown").selected().get(0)).startsWith("▸ 27 ");
        assertThat(driver.press("G").selected().get(0)).contains("(hangs up)");
        assertThat(driver.press("g").selected().get(0)).startsWith("▸ 4 ");
    }

    @Test
    void theHexViewMarksTheFieldTheFindingAndWhatIsSigned() throws IOException {
        Message flagged = firstMessageWithFinding();
        Bytes frame = flagged.frame().bytes();
        driver.resize(160, 50).press("n");

        assertThat(driver.selected().get(0)).contains("Bob → Carol ERROR ROUND [equivocation] round 20");
        assertThat(driver.screen()).contains("error equivocation: Bob sent Carol a round 20");
        assertThat(driver.hexWhere(TextCharacter::isBold))
                .isEqualTo(frame.slice(flagged.findings().get(0).range()).hex());
        assertThat(driver.hexWhere(TextCharacter::isUnderlined))
                .isEqualTo(frame.slice(10, frame.size() - 42).hex());
        assertThat(driver.click("round_number").hexWhere(TextCharacter::isReversed))
                .isEqualTo("00000014");
    }

    @Test
    void aByteSelectsItsField() throws IOException {
        assertThat(driver.click("02 00 04").selected().get(1)).contains("protocol_version");
        assertThat(driver.press("Left", "Left").selected().get(1)).contains("type HELLO_FROM_CLIENT");
        assertThat(driver.screen()).contains("Byte 6");
    }

    @Test
    void theMouseSelectsScrollsAndPressesKeys() throws IOException {
        assertThat(driver.click("CREATE_USER").selected().get(0)).startsWith("▸ 12 ");
        assertThat(driver.mouse(MouseActionType.SCROLL_DOWN, driver.find("CREATE_USER"))
                        .screen())
                .doesNotContain("0.001 server");
        assertThat(driver.click("finding").selected().get(0)).contains("ERROR");
        assertThat(driver.click("Connections").screen()).contains("Peer links");
    }

    @Test
    void aReplyLeadsToItsRequestAndBack() throws IOException {
        driver.click("USER_CREATION");
        assertThat(driver.screen()).contains("r go to request");
        assertThat(driver.press("r").selected().get(0)).contains("CREATE_USER");
        assertThat(driver.press("Backspace").selected().get(0)).contains("USER_CREATION");
    }

    @Test
    void aSignatureLeadsToTheAnnouncementOfItsKey() throws IOException {
        List<String> selected = driver.resize(160, 50).press("n", "r").selected();

        assertThat(selected.get(0)).contains("server → Alice UPDATE_CLIENT_STATUS", "Bob");
        assertThat(selected.get(1)).contains("public_key");
    }

    @Test
    void aHashLeadsToItsRoundEvenIfTheFilterHidesIt() throws IOException {
        driver.press("/", "finding", "Enter").await("1 shown").press("Tab", "Down", "Down");

        assertThat(driver.press("Enter").selected().get(0)).contains("Alice → Bob sig ok ROUND round 19");
        assertThat(driver.screen()).contains("The filter hid this message");
        assertThat(driver.press("Backspace").await("1 shown").selected().get(1)).contains("round_hash → round");
    }

    @Test
    void aFilterCompletesNamesAndShowsItsErrorInPlace() throws IOException {
        assertThat(driver.press("/", "round_").screen())
                .contains("Tab: round_hash round_hashes round_hashes_size round_number");
        driver.press("n", "Tab", "== 7 && typ", "Tab", "== rou", "Tab", "&& sendr", "Enter");

        assertThat(driver.screen())
                .contains("did you mean sender?", "Filter: round_number == 7 && type == ROUND && sendr");
        assertThat(driver.terminal.getCharacter(driver.find("sendr ")).isReversed())
                .isTrue();

        driver.press("End", "Backspace", "er == Bob", "Enter").await("2 shown");
        assertThat(driver.press("Escape").screen()).doesNotContain("Filter:");
        assertThat(driver.press("/", "Up").screen()).contains("sender == Bob");
    }

    @Test
    void idleMessagesCanBeHiddenUnlessTheyHaveAFinding() throws IOException {
        long busy = SampleCaptures.messages("cheater.pcap").stream()
                .filter(message -> !message.content().summary().matches("(peer .*)?round \\d+")
                        || !message.findings().isEmpty())
                .count();

        driver.press("h").await(" " + busy + " shown");

        assertThat(driver.press("n").selected().get(0)).contains("ERROR");
    }

    @Test
    void theFilteredViewIsExportedButNoFileIsOverwritten(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("chat.json");
        driver.press("/", "type == CHAT_SEND", "Enter", "e");
        String[] erase = Collections.nCopies(20, "Backspace").toArray(String[]::new);
        driver.press(erase).press(file.toString(), "Enter").await("wrote 8 messages");

        assertThat(JsonParser.parseString(Files.readString(file)).getAsJsonArray())
                .extracting(record -> record.getAsJsonObject().get("record").getAsString())
                .hasSize(10)
                .startsWith("header", "message")
                .endsWith("summary");
        assertThat(driver.press("e")
                        .press(erase)
                        .press(file.toString(), "Enter")
                        .screen())
                .contains("exists already");
    }
}
