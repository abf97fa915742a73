package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.Field;
import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InsightsTest {
    @ParameterizedTest
    @EnumSource
    void everyReferenceLeadsFromAFieldToWhatItClaims(Revision revision) {
        List<Message> messages = ScriptedSession.wholeGame(revision).run().messages();
        Set<String> labels = new HashSet<>();
        for (Message message : messages) {
            for (Insight.Reference reference : message.insights(Insight.Reference.class)) {
                Message target = messages.get((int) reference.messageIndex() - 1);
                Field from = Field.find(message.content().fields(), reference.field())
                        .orElseThrow();
                labels.add(reference.label());
                assertThat(Field.find(target.content().fields(), reference.targetField()))
                        .isPresent();
                if (reference.label().equals("round")) {
                    assertThat(message.frame().bytes().slice(from.range()).from(1))
                            .isEqualTo(target.frame()
                                    .bytes()
                                    .slice(target.content().signedRange())
                                    .sha1());
                } else if (reference.label().equals("request")) {
                    assertThat(Request.replyType(MessageType.valueOf(target.type())))
                            .hasToString(message.type());
                } else {
                    assertThat(target.sender()).isEqualTo("server");
                }
            }
        }
        assertThat(labels).containsExactlyInAnyOrder("request", "round", "key");
    }

    @Test
    void anIllegalMoveIsOnTheBoardThatItWasTriedOn() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.play(session.alice(), session.bob());
        session.round(session.bob().turn(ScriptedPlayer.move(0, 0, 0)));
        session.round(session.bob().turn(ScriptedPlayer.move(1, 4, 5)));

        Insight.Snapshot last = session.run().messages().stream()
                .flatMap(message -> message.insights(Insight.Snapshot.class).stream())
                .reduce((earlier, later) -> later)
                .orElseThrow();

        assertThat(last.remark()).contains("round 1 has an illegal move");
        assertThat(List.of(
                        last.grid().tile(0, 0),
                        last.grid().tile(4, 5),
                        last.grid().tile(4, 4)))
                .containsExactly(Grid.Tile.YELLOW, Grid.Tile.FAULT, Grid.Tile.EMPTY);
    }
}
