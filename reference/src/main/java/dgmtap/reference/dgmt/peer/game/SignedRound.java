package dgmtap.reference.dgmt.peer.game;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.Round;

/** A ROUND with the frame that carried it, which can be relayed as proof, and the hash of its Round Data. */
record SignedRound(Round round, Bytes frame, Bytes hash) {
    /** Takes a round together with the decoded frame that carries it. */
    static SignedRound of(Round round, Decoded decoded) {
        return new SignedRound(round, decoded.frame(), decoded.signedBytes().sha1());
    }

    long number() {
        return round.number();
    }
}
