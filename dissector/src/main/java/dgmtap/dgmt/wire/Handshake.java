package dgmtap.dgmt.wire;

import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;

/**
 * The fields that the three messages of a 1.2 handshake repeat. The request has no listener's challenge.
 *
 * <pre>
 * lobby_id(4) initiating_peer_id(1) listening_peer_id(1) initiating_challenge(8) [listening_challenge(8)]
 * </pre>
 */
public record Handshake(
        long lobbyId, int initiatorId, int listenerId, long initiatorChallenge, long listenerChallenge) {
    static Handshake read(Cursor in, boolean answered) {
        return new Handshake(
                in.u32("lobby_id"),
                in.u8("initiating_peer_id"),
                in.u8("listening_peer_id"),
                in.id64("initiating_challenge"),
                answered ? in.id64("listening_challenge") : 0);
    }

    void write(FieldWriter out, boolean answered) {
        out.u32(lobbyId).u8(initiatorId).u8(listenerId).id64(initiatorChallenge);
        if (answered) {
            out.id64(listenerChallenge);
        }
    }

    /** Returns a copy with this listener's challenge. */
    public Handshake answeredWith(long challenge) {
        return new Handshake(lobbyId, initiatorId, listenerId, initiatorChallenge, challenge);
    }

    @Override
    public String toString() {
        return "lobby " + lobbyId + ", peer " + initiatorId + " dials peer " + listenerId;
    }
}
