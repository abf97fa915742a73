package dgmtap.dgmt.state.lobby;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.event.FieldReference;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.connection.ServerActivity;
import dgmtap.dgmt.state.key.SigningHistory;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.finding.Evidence;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One player in one lobby, from joining to leaving. Peer IDs are reused, so a key belongs to a member, not to
 * an ID.
 */
public final class Member {
    /** A peer can dial this long before the capture shows the server's notice of it. */
    private static final Duration MAX_NOTICE_DELAY = Duration.ofSeconds(3);

    private final Lobby lobby;
    private final Revision revision;
    private final long order;
    private final boolean joinSeen;
    private final Moment since;
    private final SigningHistory history = new SigningHistory();
    private PeerInfo info;
    private @Nullable Moment until;
    private @Nullable Membership membership;
    private @Nullable VerifyingKey key;
    /** Returns the key's kind and fingerprint, for display. */
    private @Nullable String keyLabel;

    private @Nullable FieldReference keyReference;
    private boolean keyIsAnnounced;
    private boolean keyIsRead;
    private int observerCount;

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

    public Lobby lobby() {
        return lobby;
    }

    /** As the member itself gave it, if its connection is captured; else as the server announced it. */
    public PeerInfo info() {
        return info;
    }

    public int peerId() {
        return info.peerId();
    }

    public String name() {
        return info.displayName();
    }

    public Revision revision() {
        return revision;
    }

    /** Null if the key is not usable. */
    public @Nullable VerifyingKey key() {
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

    public String keyLabel() {
        keyLabel = keyLabel == null ? info.key().label() : keyLabel;
        return keyLabel;
    }

    /** The server's first announcement of the key or, until there is one, the member's own. */
    public @Nullable FieldReference keyReference() {
        return keyReference;
    }

    /** Returns a link to the message that made this member and its key known, or null if none was seen. */
    public @Nullable Evidence introduction() {
        return keyReference == null ? null : Evidence.of(name() + "'s ID and key", keyReference.place());
    }

    void setKeyReference(FieldReference reference, boolean byServer) {
        keyReference = keyIsAnnounced ? keyReference : reference;
        keyIsAnnounced |= byServer;
    }

    public SigningHistory history() {
        return history;
    }

    /** The member's own connection to the server, if it is captured. */
    public @Nullable Membership membership() {
        return membership;
    }

    /** Ties the member to its own server link, whose description of it replaces the server's. */
    void setMembership(Membership own, PeerInfo ownInfo) {
        if (membership == null) {
            membership = own;
            info = compact(ownInfo);
            keyIsRead = false;
            keyLabel = null;
        }
    }

    /** A server may garble a key, so the same name on the same port is the same member too. */
    public boolean isDescribedBy(PeerInfo other) {
        return other.peerId() == peerId()
                && (other.key().equals(info.key())
                        || (other.displayName().equals(name())
                                && other.endpoint().port() == info.endpoint().port()));
    }

    public boolean listensAt(Endpoint endpoint) {
        return info.endpoint().equals(endpoint);
    }

    /** Whether the capture shows it joining, at a time when the other was already known. */
    public boolean joinedAfter(Member other) {
        return joinSeen && order > other.order;
    }

    /** Counts a captured server link that would show this member leaving. */
    void addObserver() {
        observerCount++;
    }

    /** Once no captured connection would show the member leaving, nothing more is known of it. */
    void removeObserver(Moment moment) {
        if (--observerCount == 0) {
            leave(moment);
        }
    }

    /** Treats the member as gone from this moment, if no captured server link would show it leaving. */
    void leaveIfUnobserved(Moment moment) {
        if (observerCount == 0) {
            leave(moment);
        }
    }

    void leave(Moment moment) {
        until = requireNonNullElse(until, moment);
    }

    /** Whether it is still a member, as far as the events so far show. */
    public boolean isPresent() {
        return until == null;
    }

    /** Whether it is known to have been a member at that very moment. */
    public boolean isKnownAt(Moment moment) {
        return since.nanos() <= moment.nanos() && wasPresentAt(moment);
    }

    /** Whether it was still a member well after that moment, and so was not just leaving. */
    public boolean staysAfter(Moment moment) {
        return until == null || until.isLaterThan(moment, ObservedMessage.MAX_CAPTURE_SKEW);
    }

    /** Whether it may have been a member at that moment, given that the server's notice can come late. */
    public boolean wasPresentAt(Moment moment) {
        return !since.isLaterThan(moment, MAX_NOTICE_DELAY) && (until == null || moment.nanos() <= until.nanos());
    }

    boolean wasKnownBefore(Moment moment) {
        return since.nanos() < moment.nanos();
    }

    /** Whether it has left, but only after this moment. */
    boolean leftAfter(Moment moment) {
        return until != null && until.nanos() > moment.nanos();
    }

    /** Whether it may have been a member at any time between these moments, however the links lag. */
    public boolean mayHaveBeenPresent(Moment from, Moment to) {
        return !since.isLaterThan(to, ServerActivity.MAX_LAG)
                && (until == null || !from.isLaterThan(until, ServerActivity.MAX_LAG));
    }

    public long lastSessionId() {
        return lastSessionId;
    }

    public boolean hasUsedSession() {
        return hasUsedSession;
    }

    /** Records the session ID of a message that came directly from this member. */
    public void recordSessionId(long sessionId, Lobby linkLobby) {
        lastSessionId = sessionId;
        hasUsedSession |= sessionId == linkLobby.sessionId();
    }

    /** Whether the signature of a signed message verifies with this member's key. It runs on the calling thread. */
    public boolean hasSigned(Decoded signed) {
        VerifyingKey usable = key();
        return usable != null
                && usable.verify(signed.signedBytes(), signed.signature()).isValid();
    }
}
