package dgmtap.protocol;

import dgmtap.stream.Moment;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that a protocol knows about a message, beyond its fields and findings. The screens show insights.
 * Traces store only a {@link Reply}.
 */
public sealed interface Insight {
    /**
     * A link to another message that this one depends on.
     *
     * @param label a noun for the other message, such as {@code request}
     * @param field the path of the field in this message that refers to the other
     * @param messageIndex the index of the other message
     * @param targetField the path of the field in the other message that is referred to
     */
    record Reference(String label, String field, long messageIndex, String targetField) implements Insight {}

    /**
     * The message answers a request.
     *
     * @param requestIndex the index of the request's message
     * @param request the packet that completed the request
     * @param time how long after the request it was seen
     */
    record Reply(long requestIndex, Moment request, Duration time) implements Insight {
        /** Returns it for people to read, as in {@code answers packet 3 after 1.25 ms}. */
        public String display() {
            BigDecimal millis = BigDecimal.valueOf(time.toNanos() / 1000, 3);
            return "answers " + request.packetName() + " after "
                    + millis.stripTrailingZeros().toPlainString() + " ms";
        }
    }

    /**
     * The state of a user, a room or a link after this message. It replaces the previous profile with the same ID.
     *
     * @param id identifies the subject within the run
     * @param group the heading that it is listed under, such as {@code Users}
     * @param name what the subject is called
     * @param state its state in a few words, such as {@code logged in}
     * @param facts further details, one line each
     * @param connection the number of its own connection, with which it ends; null if it has none
     * @param partOf the IDs of the profiles whose traffic includes this one's
     */
    record Profile(
            String id,
            String group,
            String name,
            String state,
            List<String> facts,
            @Nullable Long connection,
            List<String> partOf)
            implements Insight {}

    /**
     * The message announces a UDP port whose traffic belongs to its connection.
     *
     * @param field the path of the field that holds the port
     */
    record DatagramPort(String field) implements Insight {}

    /**
     * A place where people play and chat.
     *
     * @param id the ID of its {@link Profile}
     * @param name what the screens call it
     */
    record Room(String id, String name) {}

    /**
     * One player's board after a round.
     *
     * @param room where the game is played
     * @param game distinguishes the games of one room
     * @param playerId the player's ID within the game
     * @param player the player's name
     * @param round the number of the round
     * @param grid the board
     * @param lines how many lines the player has cleared so far
     * @param remark what is wrong with the board or with its replay; empty if nothing is
     */
    record Snapshot(Room room, long game, int playerId, String player, long round, Grid grid, long lines, String remark)
            implements Insight {}

    /**
     * A line of chat. If it was sent to several receivers, each copy may carry this insight.
     *
     * @param room where it was said
     * @param author the author's name, as it came from the wire
     * @param text the text, as it came from the wire
     */
    record Chat(Room room, String author, String text) implements Insight {}
}
