package dgmtap.reference.dgmt.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import java.util.List;
import java.util.SortedMap;
import java.util.function.IntFunction;

/**
 * Who is sent what. In a ring all links stay open, but messages go to the next peer ID only. The ring is given up for a
 * mesh when a player is lost or falls silent, or when another has evidently given it up.
 */
final class Router {
    /** The rounds that may have been under way in a ring that broke. */
    private static final int BACKLOG = 100;

    private final Table table;
    private final SortedMap<Integer, Opponent> opponents;
    private final History own;
    private boolean isRing;
    private boolean isRelaying;

    Router(PeerSettings.Topology topology, Table table, SortedMap<Integer, Opponent> opponents, History own) {
        this.table = table;
        this.opponents = opponents;
        this.own = own;
        this.isRing = topology == PeerSettings.Topology.RING && opponents.size() > 1;
        this.isRelaying = isRing;
    }

    List<Fellow> recipients() {
        return isRing
                ? List.of(successor())
                : opponents.values().stream()
                        .map(o -> o.fellow)
                        .filter(Fellow::isLinked)
                        .toList();
    }

    /** The function gives the frames for the first recipient, the second, and so on. */
    void send(IntFunction<List<Bytes>> frames) {
        List<Fellow> recipients = recipients();
        for (int i = 0; i < recipients.size(); i++) {
            frames.apply(i).forEach(recipients.get(i)::send);
        }
    }

    void passOnChat(Fellow author, Bytes frame) {
        // Unlike a round, a chat has no number by which to know a second copy.
        if (isRing) {
            passOn(author, frame);
        }
    }

    void passOn(Fellow author, Bytes frame) {
        // A frame of nearly the largest size has no room for a wrapper.
        boolean fits = frame.size() <= Channel.MAX_FRAME_BYTES - Channel.PEER.headerByteCount() - 4;
        if (isRelaying && successor() != author && fits) {
            table.relay(successor(), author.peerId(), frame);
        }
    }

    boolean breaksRing(Fellow directSender) {
        return isRing && directSender != predecessor();
    }

    /** A silent player may merely have topped out, and then peers that know only the ring still need the relays. */
    void giveUpRing(boolean keepsRelaying) {
        if (isRing) {
            isRing = false;
            isRelaying = keepsRelaying;
            for (Fellow fellow : recipients()) {
                if (fellow != successor()) {
                    own.between(own.lastNumber() - BACKLOG, own.lastNumber())
                            .forEach(round -> fellow.send(round.frame()));
                }
            }
        }
    }

    private Fellow successor() {
        SortedMap<Integer, Opponent> after = opponents.tailMap(table.place().peerId());
        return requireNonNull(opponents.get((after.isEmpty() ? opponents : after).firstKey())).fellow;
    }

    private Fellow predecessor() {
        SortedMap<Integer, Opponent> before = opponents.headMap(table.place().peerId());
        return requireNonNull(opponents.get((before.isEmpty() ? opponents : before).lastKey())).fellow;
    }
}
