package dgmtap.screen;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.ByteRange;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.filter.Filter;
import dgmtap.journal.Journal;
import dgmtap.journal.SampleCaptures;
import dgmtap.protocol.Content;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.screen.widget.Notices;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Evidence, comparisons, jumps, searches, copying and saving, as a user reaches them. */
class NavigationTest {
    private final ScreenDriver driver = ScreenDriver.viewing("cheater.pcap");

    NavigationTest() throws IOException {}

    private String selectedMessage() {
        return driver.selected().get(0);
    }

    @Test
    void enterGoesToTheEvidenceEvenIfItIsHidden() throws IOException {
        assertThat(driver.press("/", "finding", "Enter").await("1 shown").screen())
                .contains("Evidence → packet 397", "Enter evidence");

        assertThat(driver.press("Enter").selected().get(0)).startsWith("▸ 397 ");
        assertThat(driver.press("Backspace").await("1 shown").selected().get(0)).contains("ERROR");
    }

    @Test
    void aFindingIsComparedWithItsEvidenceFromEitherTab() throws IOException {
        String fromFindings = driver.press("2", "=").screen();

        assertThat(fromFindings).contains("ROUND in packet 397", "ROUND in packet 399", "▸* round_hashes (3 elements)");
        assertThat(fromFindings)
                .as("one missing element, and the sizes and the signature")
                .contains("7 fields differ");
        assertThat(driver.press("Escape", "n", "=").screen()).isEqualTo(fromFindings);
    }

    @Test
    void aLongerFieldDoesNotMarkTheBytesAfterIt() throws IOException {
        driver.resize(160, 50).press(":", "8", "Enter", "m", ":", "31", "Enter", "=");

        assertThat(driver.screen())
                .contains(
                        "LOGIN in packet 8",
                        "LOGIN in packet 31",
                        "* username \"Alice\"",
                        "*41*6c*69*63*65 00 80",
                        "*42*6f*62 00 80")
                .doesNotContain("* type", "* encrypted_password_size");
    }

    @Test
    void aFilterOverridesHidingAndFolding() throws IOException {
        driver.press("h", "/", "round_number == 21", "Enter").await(" 8 shown ");
        assertThat(driver.press("4").screen()).doesNotContain("×", "Idle messages are hidden");

        assertThat(driver.press("Escape").screen()).contains("Idle messages are hidden");
    }

    @Test
    void anEmptyListSaysWhy() throws IOException {
        driver.press("/", "packet == 397", "Enter").await("1 shown").press("h").await("press h to show them");
        driver.press("Escape", "/", "packet == 1", "Enter").await("Nothing passes the filter, among 307 messages.");
        assertThat(driver.press("4").screen()).contains("Nothing passes the filter");
    }

    @Test
    void aPacketWithoutAMessageLeadsToTheNext() throws IOException {
        assertThat(driver.press(":", "398", "Enter").screen()).contains("Packet 398 completes no message");
        assertThat(selectedMessage()).startsWith("▸ 399 ");
        assertThat(driver.press("Ctrl-g", "9999", "Enter").screen()).contains("no message in or after packet 9999");
        assertThat(driver.press("x", "Enter").screen()).contains("give a packet's number");
    }

    @Test
    void aSearchFindsTextAndBytesInBothDirections() throws IOException {
        driver.press("s", "BOB", "Enter").await("▸ 31 ");
        assertThat(driver.screen()).contains("*42*6f*62");
        driver.press("Ctrl-n")
                .await("▸ 35 ")
                .press("Ctrl-p")
                .await("▸ 31 ")
                .press("Ctrl-p")
                .await("Went round to the last match");
        driver.press("g", "s", "00 08 81", "Enter").await("▸ 14 ");
        driver.press("s", "nowhere", "Enter").await("No match for \"nowhere\".");
        assertThat(driver.press("s", "Up", "Up").screen()).contains("Search: 00 08 81");
    }

    @Test
    void keysWorkWhileASearchIsStuckAndEscapeStopsIt() throws IOException {
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        Thread screen = Thread.currentThread();
        ScreenDriver stuck = showing(new Content() {
            @Override
            public List<Field> fields() {
                return List.of();
            }

            @Override
            public String summary() {
                return Thread.currentThread() == screen ? "" : "slow " + released.join();
            }
        });

        assertThat(stuck.press("s", "slow", "Enter", "3").screen()).contains("Searching… 0%", "Eve > server");
        assertThat(stuck.press("Escape").screen()).doesNotContain("Searching");
        released.complete(true);
    }

    private static ScreenDriver showing(Content content) throws IOException {
        Journal journal = new Journal(SampleCaptures.PROTOCOLS, Long.MAX_VALUE);
        journal.message(
                SampleCaptures.altered(SampleCaptures.messages("cheater.pcap").get(0), "Eve", content));
        return new ScreenDriver(journal, false, null);
    }

    @Test
    void aFieldBecomesAFilterThatCanBeRecalled() throws IOException {
        driver.click("CREATE_USER").click("username \"").press("*").await("Filter: username == \"Alice\" 3 shown");
        driver.click("type CREATE").press("&").await("&& (type == CREATE_USER) 1 shown");

        assertThat(driver.press("/", "Up").lines().get(23)).contains("Filter: username == \"Alice\"  ");
        assertThat(driver.press("Down").lines().get(23)).contains("CREATE_USER");
    }

    private record OneField(List<Field> fields, String summary) implements Content {}

    private static ScreenDriver showingText(String text) throws IOException {
        return showing(new OneField(List.of(new Field("text", new ByteRange(0, 2), new Value.Text(text))), ""));
    }

    @Test
    void copiedTextHoldsNoControlCharactersAndHasALimit() throws IOException {
        ScreenDriver hostile = showingText("é\033[201~ls\n");
        assertThat(hostile.press("y").view.takeCopiedText().orElseThrow())
                .startsWith("é\\x1b[201~ls\\")
                .doesNotContain("\n");
        assertThat(hostile.press("Tab", "Tab", "y").view.takeCopiedText()).contains("4447");
        assertThat(hostile.press("Y").view.takeCopiedText()).contains("44474d54000b0001020004");

        ScreenDriver huge = showingText("a".repeat(74_001)).press("y");
        assertThat(huge.view.takeCopiedText()).isEmpty();
        assertThat(huge.screen()).contains("Not copied");
    }

    @Test
    void aReplyNamesItsRequestAndLeadsToIt() throws IOException {
        List<Message> messages = SampleCaptures.messages("cheater.pcap");
        Journal journal = new Journal(SampleCaptures.PROTOCOLS, Long.MAX_VALUE);
        journal.message(messages.get(0));
        journal.message(SampleCaptures.altered(
                messages.get(1),
                "server",
                null,
                new Insight.Reply(
                        messages.get(0).index(), messages.get(0).frame().moment(), Duration.ofNanos(1_250_000))));
        ScreenDriver replies = new ScreenDriver(journal, false, null).press("j");

        assertThat(replies.screen())
                .contains("Answers → HELLO_FROM_CLIENT in packet 4, after 1.25 ms", "r go to request");
        assertThat(replies.press("r").selected().get(0)).startsWith("▸ 4 ");
    }

    @Test
    void anUnknownTypeListsOnlyThoseOfTheTraffic() throws IOException {
        Journal journal = new Journal(BuiltInProtocols.withDefaults(), Long.MAX_VALUE);
        ScreenDriver all = new ScreenDriver(journal, false, null).resize(160, 50);
        int fullLength = all.press("/", "type == zzzzzz", "Enter").screen().length();
        journal.message(SampleCaptures.messages("cheater.pcap").get(0));

        assertThat(all.press("Escape", "2", "/", "type == zzzzzz", "Enter").screen())
                .contains("in this traffic it is one of", "HELLO_FROM_CLIENT")
                .hasSizeLessThan(fullLength);
    }

    @Test
    void packetsAreSavedUnderTheFilterAndAFailureLeavesNoFile(@TempDir Path folder) throws IOException {
        PacketExport export = new PacketExport() {
            @Override
            public Optional<String> whyUnavailable() {
                return Optional.empty();
            }

            @Override
            public String write(Filter filter, OutputStream out) throws IOException {
                if (filter.text().isEmpty()) {
                    throw new IOException("it is a trace");
                }
                out.write(filter.text().getBytes(StandardCharsets.UTF_8));
                return "3 packets";
            }
        };
        TrafficSource source = new TrafficSource("test", false, () -> 1, false, null, export);
        ScreenDriver saving = new ScreenDriver(
                        new MainScreen(SampleCaptures.journalOf("cheater.pcap"), source, new Notices()),
                        ScreenDriver.MODERN)
                .resize(200, 24);
        Path file = folder.resolve("out.pcapng");

        saving.press("w", "Ctrl-u", file.toString(), "Enter").await("it is a trace");
        assertThat(file).doesNotExist();
        saving.press("/", "finding", "Enter", "w", "Ctrl-u", file.toString(), "Enter")
                .await("wrote 3 packets");
        assertThat(saving.press("w", "Ctrl-u", file.toString(), "Enter").screen())
                .contains("exists already");
        assertThat(file).hasContent("finding");
        assertThat(driver.press("w").screen()).contains("There are no packets.");
    }
}
