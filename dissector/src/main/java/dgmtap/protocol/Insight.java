package dgmtap.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a protocol knows about a message beyond its bytes and verdicts. Screens show it, and traces do not keep it. */
public sealed interface Insight {
    /**
     * Another message that this one depends on.
     *
     * @param label a noun for the other message, such as {@code request}
     * @param field the path of the field that points there
     * @param targetField the path of the field that it points at
     */
    record Reference(String label, String field, long messageIndex, String targetField) implements Insight {}

    /**
     * How a user, a room or a link stands after this message. It replaces the last one with its ID.
     *
     * @param group the heading that it is listed under
     * @param connection the one that is its own, and whose end is its end; null if it has none
     * @param partOf the IDs of those whose traffic includes this one's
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

    /** This field names the port of UDP traffic that belongs to the connection. */
    record DatagramPort(String field) implements Insight {}

    /** Where people play and talk. The ID is that of its {@link Profile}. */
    record Room(String id, String name) {}

    /**
     * One player's board as a round left it.
     *
     * @param game tells apart the games of one room
     * @param remark what is wrong with it or with its replay; empty if nothing is
     */
    record Snapshot(Room room, long game, int playerId, String player, long round, Grid grid, long lines, String remark)
            implements Insight {}

    /** Something that was said. Each listener's copy may have one. */
    record Chat(Room room, String author, String text) implements Insight {}
}
