package dgmtap.reference.dgmt.peer.game;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.peer.links.LobbyMember;
import dgmtap.reference.dgmt.peer.links.PeerLinks;
import java.util.List;
import java.util.SortedMap;
import java.util.function.IntFunction;

/**
 * Decides which players get this peer's messages, and relays those of others.
 *
 * <p>In a mesh, everyone gets them directly. In a ring all links stay open, but messages go only to the next peer ID,
 * which relays them. The ring becomes a mesh when a player is lost or silent, or when a round comes directly from a
 * player other than the predecessor.
 */
final class MessageRouter {
    /** How many of its own rounds this peer sends again when the ring breaks, since they may not have got round. */
    private static final int RESENT_ROUNDS = 100;

    private final PeerLinks links;
    private final SortedMap<Integer, OpponentState> opponents;
    private final RecentRounds own;
    private boolean isRing;
    private boolean isRelaying;

    MessageRouter(
            PeerSettings.Topology topology,
            PeerLinks links,
            SortedMap<Integer, OpponentState> opponents,
            RecentRounds own) {
        this.links = links;
        this.opponents = opponents;
        this.own = own;
        this.isRing = topology == PeerSettings.Topology.RING && opponents.size() > 1;
        this.isRelaying = isRing;
    }

    List<LobbyMember> recipients() {
        return isRing
                ? List.of(successor())
                : opponents.values().stream()
                        .map(opponent -> opponent.member)
                        .filter(LobbyMember::isLinked)
                        .toList();
    }

    /** Sends each of the {@link #recipients} the frames that the function gives for its index. */
    void send(IntFunction<List<Bytes>> frames) {
        List<LobbyMember> recipients = recipients();
        for (int i = 0; i < recipients.size(); i++) {
            frames.apply(i).forEach(recipients.get(i)::send);
        }
    }

    void relayChat(LobbyMember author, Bytes frame) {
        // Chat has no number, so a recipient could not tell a relayed copy from one that came directly.
        if (isRing) {
            relay(author, frame);
        }
    }

    void relay(LobbyMember author, Bytes frame) {
        // A frame of nearly the largest size does not fit inside MESSAGE_FROM.
        boolean fits = frame.size() <= Channel.MAX_FRAME_BYTES - Channel.PEER.headerByteCount() - 4;
        if (isRelaying && successor() != author && fits) {
            links.relay(successor(), author.peerId(), frame);
        }
    }

    boolean breaksRing(LobbyMember directSender) {
        return isRing && directSender != predecessor();
    }

    /**
     * Changes to a mesh, if this is still a ring.
     *
     * @param keepsRelaying true after a silence: the silent player may only have topped out, and then peers that stay
     *     with the ring still need the relays
     */
    void giveUpRing(boolean keepsRelaying) {
        if (isRing) {
            isRing = false;
            isRelaying = keepsRelaying;
            for (LobbyMember member : recipients()) {
                if (member != successor()) {
                    own.between(own.lastNumber() - RESENT_ROUNDS, own.lastNumber())
                            .forEach(round -> member.send(round.frame()));
                }
            }
        }
    }

    private LobbyMember successor() {
        SortedMap<Integer, OpponentState> after =
                opponents.tailMap(links.membership().peerId());
        return requireNonNull(opponents.get((after.isEmpty() ? opponents : after).firstKey())).member;
    }

    private LobbyMember predecessor() {
        SortedMap<Integer, OpponentState> before =
                opponents.headMap(links.membership().peerId());
        return requireNonNull(opponents.get((before.isEmpty() ? opponents : before).lastKey())).member;
    }
}
