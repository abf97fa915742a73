package dgmtap.reference.dgmt.peer;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.PeerMessage.Round;

/** A ROUND whose signature is good, with the frame that proves it and the hash of its Round Data. */
record SignedRound(Round round, Bytes frame, Bytes hash) {
    long number() {
        return round.number();
    }
}
