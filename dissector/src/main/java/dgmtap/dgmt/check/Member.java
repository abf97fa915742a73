package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One membership of one lobby. Peer IDs are reused, so this is what a key belongs to. */
final class Member {
    /** A peer can dial this long before the capture shows the server's notice of it. */
    private static final Duration EARLINESS = Duration.ofSeconds(3);

    private static final int MAX_CHALLENGES = 256;

    private final Lobby lobby;
    private final Revision revision;
    private final long order;
    private final boolean joinSeen;
    private final Moment since;
    private final Map<Long, Endpoint> challenges = new RecentMap<>(MAX_CHALLENGES);
    private final SigningHistory history = new SigningHistory();
    private PeerInfo info;
    private @Nullable Moment until;
    private @Nullable Seat seat;
    private @Nullable VerifyingKey key;
    private @Nullable String keyLabel;
    private @Nullable Mention keyMention;
    private boolean keyIsAnnounced;
    private boolean keyIsRead;
    private int witnessCount;

    /** The session ID in the last message that it sent itself, and whether any had its lobby's. */
    long lastSessionId;

    boolean hasUsedSession;

    Member(Lobby lobby, PeerInfo info, Revision revision, long order, boolean joinSeen, Moment since) {
        this.lobby = lobby;
        this.info = compact(info);
        this.revision = revision;
        this.order = order;
        this.joinSeen = joinSeen;
        this.since = since;
    }

    /** A key in DER is a slice of the frame that announced it, and would keep all of that alive. */
    private static PeerInfo compact(PeerInfo info) {
        return info.key() instanceof WireKey.X509 key
                ? new PeerInfo(
                        info.peerId(),
                        info.displayName(),
                        info.endpoint(),
                        new WireKey.X509(key.der().compact()))
                : info;
    }

    /** Higher for a member that was learnt of later. */
    long order() {
        return order;
    }

    Lobby lobby() {
        return lobby;
    }

    /** As the member itself gave it, if its connection is captured; else as the server announced it. */
    PeerInfo info() {
        return info;
    }

    int peerId() {
        return info.peerId();
    }

    String name() {
        return info.displayName();
    }

    Revision revision() {
        return revision;
    }

    /** Null if the key is not usable. */
    @Nullable
    VerifyingKey key() {
        if (!keyIsRead) {
            keyIsRead = true;
            try {
                key = lobby.keys().read(info.key());
            } catch (UnusableKeyException reportedWhereItWasSent) {
                key = null;
            }
        }
        return key;
    }

    String keyLabel() {
        keyLabel = keyLabel == null ? info.key().label() : keyLabel;
        return keyLabel;
    }

    /** The server's first announcement of the key or, until there is one, the member's own. */
    @Nullable
    Mention keyMention() {
        return keyMention;
    }

    void mentionKey(Mention mention, boolean byServer) {
        keyMention = keyIsAnnounced ? keyMention : mention;
        keyIsAnnounced |= byServer;
    }

    SigningHistory history() {
        return history;
    }

    /** The member's own connection to the server, if it is captured. */
    @Nullable
    Seat seat() {
        return seat;
    }

    void take(Seat own, PeerInfo ownInfo) {
        if (seat == null) {
            seat = own;
            info = compact(ownInfo);
            keyIsRead = false;
            keyLabel = null;
        }
    }

    /** A server may garble a key, so the same name on the same port is the same member too. */
    boolean isDescribedBy(PeerInfo other) {
        return other.peerId() == peerId()
                && (other.key().equals(info.key())
                        || (other.displayName().equals(name())
                                && other.endpoint().port() == info.endpoint().port()));
    }

    boolean listensAt(Endpoint endpoint) {
        return info.endpoint().equals(endpoint);
    }

    boolean joinedAfter(Member other) {
        return joinSeen && order > other.order;
    }

    /** Remembers a challenge, and says whether it served a handshake with someone else before. */
    boolean reuses(long challenge, Endpoint counterpart) {
        Endpoint before = challenges.put(challenge, counterpart);
        return before != null && !before.equals(counterpart);
    }

    void addWitness() {
        witnessCount++;
    }

    /** Once no captured connection would show the member leaving, nothing more is known of it. */
    void removeWitness(Moment moment) {
        if (--witnessCount == 0) {
            leave(moment);
        }
    }

    /** The member was named on a connection that will not show it leaving. */
    void glimpse(Moment moment) {
        if (witnessCount == 0) {
            leave(moment);
        }
    }

    void leave(Moment moment) {
        until = requireNonNullElse(until, moment);
    }

    boolean isPresent() {
        return until == null;
    }

    /** Whether it is known to have been a member at that very moment. */
    boolean isKnownAt(Moment moment) {
        return since.nanos() <= moment.nanos() && wasPresentAt(moment);
    }

    /** Whether it was still a member well after that moment, and so was not just leaving. */
    boolean staysAfter(Moment moment) {
        return until == null || until.isLaterThan(moment, Absences.SKEW);
    }

    /** Allows for the server's notice of it coming late. */
    boolean wasPresentAt(Moment moment) {
        return !since.isLaterThan(moment, EARLINESS) && (until == null || moment.nanos() <= until.nanos());
    }
}
