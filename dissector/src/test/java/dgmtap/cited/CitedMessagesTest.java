package dgmtap.cited;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.Revision;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Message;
import dgmtap.script.ScriptedSession;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CitedMessagesTest {
    private static final Message HELLO = hello();

    private final CitedMessages cited = new CitedMessages(List.of(new DgmtProtocol(DgmtOptions.DEFAULTS)));
    private long lastIndex;

    private static Message hello() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.alice().logIn();
        return session.run().messages().get(0);
    }

    /** Adds messages of 1 kB, and returns their places. */
    private List<Place> add(String type, int count) {
        FrameEvent model = HELLO.frame();
        Bytes bytes = model.bytes().concat(Bytes.wrap(new byte[1000]));
        return IntStream.range(0, count)
                .mapToObj(any -> {
                    FrameEvent frame = new FrameEvent(
                            model.kind(), model.connection(), model.sender(), model.moment(), bytes, ++lastIndex);
                    cited.add(new Message(
                            frame,
                            HELLO.protocol(),
                            HELLO.revision(),
                            type,
                            "a",
                            "b",
                            HELLO.content(),
                            null,
                            HashCounts.NONE,
                            List.of(),
                            List.of()));
                    return frame.place();
                })
                .toList();
    }

    private boolean isKeptWhenCited(Rule rule, Place place) {
        cited.cite(Finding.of(rule, place, null, "wrong"));
        return cited.at(place).isPresent();
    }

    @Test
    void rareMessagesAndTheFirstOnesOutlastAFlood() {
        List<Place> early = add("ROUND", 100);
        Place join = add("JOIN_LOBBY", 1).get(0);
        List<Place> late = add("ROUND", 10_000);

        assertThat(List.of(early.get(0), join, late.get(9_999)))
                .allMatch(place -> isKeptWhenCited(CommonRules.MALFORMED, place));
        assertThat(isKeptWhenCited(CommonRules.MALFORMED, late.get(0))).isFalse();
    }

    @Test
    void aMessageThatIsCitedBeforeItComesIsKeptForGood() {
        add("ROUND", 100);
        Place next = new Place(HELLO.frame().moment(), 0L, lastIndex + 1);
        assertThat(isKeptWhenCited(CommonRules.MALFORMED, next)).isFalse();

        add("ROUND", 10_000);

        assertThat(cited.at(next)).map(Message::index).hasValue(101L);
    }

    @Test
    void warningsLeaveRoomForErrors() {
        List<Place> places = add("ROUND", 2000);

        assertThat(places.stream().filter(place -> isKeptWhenCited(CommonRules.TRAILING_BYTES, place)))
                .hasSize(1000);
        assertThat(isKeptWhenCited(CommonRules.MALFORMED, places.get(1999))).isTrue();
    }
}
