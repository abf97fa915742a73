package dgmtap.dgmt.check;

import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the specification has a server remember about one client, as far as the capture shows it. */
final class Client {
    /** A message may cross with the notice that its sender or receiver has left the lobby. */
    private static final Duration CROSSING_TIME = Duration.ofSeconds(5);

    final long connection;
    final Endpoint address;
    final Endpoint server;
    final String serverName;
    final DueReplies due = new DueReplies();
    final Absences absences = new Absences();

    String name;
    /** Whether every message since the start was seen and understood. Otherwise its state is held against no one. */
    boolean isTracked;

    boolean isGreeted;
    boolean isLoggedIn;
    boolean hasAskedToLeave;

    @Nullable
    EncryptingKey serverKey;

    @Nullable
    String serverKeyLabel;
    /** How its latest seat is described, which is still of interest when it has left. */
    List<String> lastMembership = List.of();

    /** In 1.1 a creator need not be in its lobby. */
    @Nullable
    Lobby created;

    private @Nullable Seat seat;
    private @Nullable Moment unseatedAt;

    Client(long connection, Endpoint address, Endpoint server, String serverName, boolean isTracked) {
        this.connection = connection;
        this.address = address;
        this.server = server;
        this.serverName = serverName;
        this.name = address.toString();
        this.isTracked = isTracked;
    }

    @Nullable
    Seat seat() {
        return seat;
    }

    Seat sit(Member own, PeerInfo ownInfo, Hearing hearing) {
        Seat taken = new Seat(this, own);
        own.lobby().seat(own, taken, ownInfo, hearing.event().moment());
        stand(hearing);
        seat = taken;
        return taken;
    }

    void stand(Hearing hearing) {
        if (seat != null) {
            seat.vacate(hearing);
            seat = null;
            unseatedAt = hearing.event().moment();
            due.forgetNotices();
        }
        hasAskedToLeave = false;
    }

    /** Whether a lobby message is excusable although the client has no seat: one is just coming, or just gone. */
    boolean isBetweenSeats(Moment moment) {
        return due.awaits(MessageType.JOINED_LOBBY)
                || due.awaits(MessageType.LOBBY_CREATION)
                || (unseatedAt != null && !moment.isLaterThan(unseatedAt, CROSSING_TIME));
    }
}
