package dgmtap.simple;

import dgmtap.protocol.Insight;
import dgmtap.reply.ConnectionPairs;
import dgmtap.reply.Pairs;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known about one connection of a {@link SimpleProtocol}: names, pending requests and its UDP port. */
final class SimpleConnectionState {
    static final int NO_PORT = -1;

    final Connection connection;
    final ConnectionPairs pairs;
    /** The UDP port that was announced for this connection, or {@link #NO_PORT}. */
    int datagramPort = NO_PORT;
    /** The field in which the server's latest TCP frame named that port; null if it named none. */
    @Nullable
    String datagramPortField;

    private final String protocolName;
    private final Runnable onLostTrack;
    /** The senders whose frame boundaries were lost at some point, and have been guessed since. */
    private final Set<Side> guessedSenders = EnumSet.noneOf(Side.class);

    private boolean isTracked;
    private String clientName;

    /** {@code onLostTrack} runs at every call of {@link #loseTrack}. */
    SimpleConnectionState(String protocolName, Connection connection, Pairs allPairs, Runnable onLostTrack) {
        this.protocolName = protocolName;
        this.connection = connection;
        this.onLostTrack = onLostTrack;
        this.pairs = allPairs.open(connection, this::name);
        this.clientName = connection.initiator().toString();
        this.isTracked = connection.openingSeen();
        guessedSenders.addAll(isTracked ? List.of() : List.of(Side.values()));
    }

    String protocolName() {
        return protocolName;
    }

    /** Whether every message so far was captured and decoded. */
    boolean isTracked() {
        return isTracked;
    }

    String name(Side side) {
        return side.pick(clientName, "server");
    }

    void nameClient(String name) {
        clientName = name.isEmpty() ? clientName : name;
    }

    Insight.Profile profile(String state) {
        List<String> facts = new ArrayList<>(
                List.of(protocolName + " from " + connection.initiator() + " to " + connection.acceptor()));
        if (datagramPort >= 0) {
            facts.add("UDP on port " + datagramPort);
        }
        return new Insight.Profile(
                "user " + connection.number(), "Users", clientName, state, facts, connection.number(), List.of());
    }

    boolean hasGuessedBoundaries(Side sender) {
        return guessedSenders.contains(sender);
    }

    void loseBoundaries(Side sender) {
        guessedSenders.add(sender);
        loseTrack();
    }

    /** Notes that a message was missed, so that nobody is blamed for anything that it could explain. */
    void loseTrack() {
        isTracked = false;
        pairs.loseTrack();
        onLostTrack.run();
    }
}
