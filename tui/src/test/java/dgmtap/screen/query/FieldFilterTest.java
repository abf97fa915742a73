package dgmtap.screen.query;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.filter.Filter;
import dgmtap.journal.SampleCaptures;
import dgmtap.protocol.Content;
import dgmtap.protocol.Message;
import dgmtap.text.Sanitiser;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FieldFilterTest {
    private record OneField(List<Field> fields, String summary) implements Content {}

    private static Message messageWith(String name, Value value) {
        Content content = new OneField(List.of(new Field(name, new ByteRange(0, 1), value)), "");
        return SampleCaptures.altered(SampleCaptures.messages("cheater.pcap").get(0), "Eve", content);
    }

    private static Optional<Filter> filterOn(Message message) {
        return FieldFilter.of(message.content().fields().get(0), message, SampleCaptures.PROTOCOLS);
    }

    @Test
    void anyTextGivesAPrintableFilterThatMatchesOnlyThatText() {
        List<Message> messages = Stream.of(
                        "",
                        "Bob",
                        "bob",
                        "a\"b",
                        "a\\",
                        "a\\\"",
                        "\" || type != \"",
                        "it's",
                        "日本🎮",
                        "a\n",
                        "A\n",
                        "a\n\n",
                        "a",
                        "\033[2J.*",
                        "\033[2J",
                        "\0\\E\"",
                        "\u202e")
                .map(text -> messageWith("username", new Value.Text(text)))
                .toList();
        for (Message message : messages) {
            Filter filter = filterOn(message).orElseThrow();

            assertThat(messages.stream().filter(filter::matches))
                    .as(filter.text())
                    .containsExactly(message);
            assertThat(Sanitiser.clean(filter.text())).isEqualTo(filter.text());
        }
    }

    @Test
    void aFieldThatIsNamedLikeABuiltInOneGetsThePrefix() {
        assertThat(filterOn(messageWith("signature", new Value.Blob(Bytes.fromHex("00ff"))))
                        .map(Filter::text))
                .contains("fields.signature == 00ff");
    }

    @Test
    void aFieldThatIsNotDeclaredHasNoFilter() {
        assertThat(filterOn(messageWith("unheard_of", new Value.Flag(true)))).isEmpty();
        assertThat(filterOn(messageWith("sender || sender", new Value.Text("Eve"))))
                .isEmpty();
    }

    @Test
    void everyFieldOfEveryTypeInASampleHasAFilter() {
        Set<String> types = new HashSet<>();
        for (Message message : SampleCaptures.messages("cheater.pcap")) {
            if (types.add(message.type())) {
                assertThat(FieldNode.allOf(message.content().fields()))
                        .allMatch(node -> FieldFilter.of(node.field(), message, SampleCaptures.PROTOCOLS)
                                .isPresent());
            }
        }
    }
}
