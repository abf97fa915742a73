package dgmtap.reference.dgmt.peer.context;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.stream.Endpoint;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a peer is to do.
 *
 * @param listen where other peers reach it; null for any port on the address by which it reaches the server
 * @param revision null for the newest that the server accepts
 * @param compatible whether to depart from the specification as the programs of 2011 need
 */
public record PeerSettings(
        Endpoint server,
        @Nullable Endpoint listen,
        Secrets account,
        LobbyPlan lobby,
        PlayStyle style,
        @Nullable Revision revision,
        boolean compatible) {
    /**
     * The lobby to meet in.
     *
     * @param playerCount for a creator, how many make a game; 0 to join a lobby of this name once there is one
     * @param namesToKick display names of members that a creator kicks
     */
    public record LobbyPlan(
            String name, int playerCount, @Nullable String password, Set<String> namesToKick) {
        public boolean creates() {
            return playerCount > 0;
        }
    }

    /**
     * How to play.
     *
     * @param rounds how many to play at most; 0 to play on, ever faster, until the game is decided
     * @param fault the mistake to make on purpose; null for none
     * @param signsEachCopy whether each recipient of a round gets a signature of its own, which is lawful but wasteful
     */
    public record PlayStyle(
            long rounds,
            PenaltyRule rule,
            Topology topology,
            @Nullable PeerFault fault,
            boolean signsEachCopy) {
        public PlayStyle(long rounds, PenaltyRule rule, Topology topology, @Nullable PeerFault fault) {
            this(rounds, rule, topology, fault, false);
        }
    }

    /** How the messages of a game travel between its players. */
    public enum Topology {
        /** Every message goes directly to every peer. */
        MESH,
        /** Messages go to the next peer ID, which passes them on in MESSAGE_FROM. */
        RING
    }

    /** An account whose display name is its username, with a made-up e-mail address. */
    public static Secrets account(String username, String password) {
        return new Secrets(username, username, "bot@example.org", password);
    }
}
