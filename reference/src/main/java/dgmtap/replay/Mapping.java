package dgmtap.replay;

import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.protocol.Content;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.LinkHandler;
import dgmtap.replay.script.Frame;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * What rightly differs between two runs of one protocol, such as keys and IDs. An instance serves one replay, on the
 * host's thread. The default methods send the recorded bytes, and compare all fields.
 */
public interface Mapping {
    Mapping NONE = new Mapping() {};

    /** How a message from the server is treated. */
    enum Treatment {
        COMPARED,
        /**
         * Only the rules judge it, since the server decides whether to send it. It shows that the server is at work.
         */
        NOT_COMPARED,
        /** It is not compared, and does not show that an awaited reply is on its way. */
        KEEP_ALIVE
    }

    /**
     * What {@link #prepare} may use.
     *
     * @param dial connects to the server
     * @param timeout how long a reply may take
     * @param notes takes a sentence for the report
     */
    record SetUp(Host host, Consumer<LinkHandler> dial, Duration timeout, Consumer<String> notes) {}

    /** Gives the server the state that the recording presumes, and then runs {@code whenDone}. */
    default void prepare(SetUp setUp, Runnable whenDone) {
        whenDone.run();
    }

    /** Returns the bytes to send for a client's recorded frame. They are empty to leave it out. */
    default Bytes request(Frame recorded) {
        return recorded.bytes();
    }

    /** Takes each recorded and each live reply in order, before the methods below do. */
    default void observe(Frame reply) {}

    default Treatment treatment(Frame reply) {
        return reply.content().interest() == Content.Interest.IDLE ? Treatment.KEEP_ALIVE : Treatment.COMPARED;
    }

    /** Returns the fields to compare. A mapped value must come out the same for the recorded and the live reply. */
    default List<Field> fields(Frame reply) {
        return reply.content().fields();
    }

    /** Returns the names of the fields of this reply that are not compared. */
    default Set<String> ignoredFields(Frame reply) {
        return Set.of();
    }

    /** Takes a recorded reply and the live one that stands for it, which may differ even in type. */
    default void paired(Frame recorded, Frame live) {}

    /** Takes the number of a connection that has been closed. */
    default void closed(long connection) {}

    /** Whether a live reply that has stayed unpaired is allowed. It is asked when its connection has ended. */
    default boolean mayBeExtra(Frame live) {
        return false;
    }

    /** Returns what a client must answer at once to a live message that is not compared, such as a ping. */
    default Optional<Bytes> answerTo(Frame live) {
        return Optional.empty();
    }

    /** Returns what a client sends when the replay keeps it silent for longer than the recording did. */
    default Optional<Bytes> keepAlive() {
        return Optional.empty();
    }
}
