package dgmtap.dgmt.check;

import dgmtap.dgmt.crypto.Verification;
import dgmtap.dgmt.wire.WireKey;
import java.math.BigInteger;

/** Whether a DSA key signs two different messages with one r, among the latest signatures of all keys. */
final class NonceCheck {
    private final NonceLog uses = new NonceLog();

    void check(Exhibit exhibit, Member author, Verification verification) {
        BigInteger nonce = verification.nonce();
        if (nonce == null || !(author.info().key() instanceof WireKey.Dsa key)) {
            return;
        }
        NonceLog.Use now =
                new NonceLog.Use(exhibit.signedDigest().i64(0), exhibit.moment().packet());
        // So many bits of the two numbers tell them apart well enough.
        NonceLog.Use before = uses.putIfAbsent(key.y().longValue() ^ nonce.longValue(), now);
        if (before.dataHash() != now.dataHash()) {
            String message = exhibit.title() + " is signed with the same r as another message, in packet "
                    + before.packet() + ": anyone can now compute " + author.name() + "'s private key";
            exhibit.add(
                    exhibit.finding(DgmtRules.NONCE_REUSE, "signature", message).about(""));
        }
    }
}
