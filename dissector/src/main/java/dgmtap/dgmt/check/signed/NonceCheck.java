package dgmtap.dgmt.check.signed;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.crypto.Verification;
import dgmtap.dgmt.state.key.NonceLog;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.finding.Place;
import java.math.BigInteger;

/** Whether a DSA key signs two different messages with one r, among the latest signatures of all keys. */
final class NonceCheck {
    private final NonceLog uses = new NonceLog();

    void check(CheckedMessage checked, Member author, Verification verification) {
        BigInteger nonce = verification.nonce();
        if (nonce == null || !(author.info().key() instanceof WireKey.Dsa key)) {
            return;
        }
        NonceLog.Use now = new NonceLog.Use(
                checked.signedDigest().u16(0) << Byte.SIZE
                        | checked.signedDigest().u8(2),
                checked.index(),
                checked.moment());
        // So many bits of the two numbers tell them apart well enough.
        NonceLog.Use before = uses.putIfAbsent(key.y().longValue() ^ nonce.longValue(), now);
        if (before.dataHash() != now.dataHash()) {
            String message = checked.title() + " is signed with the same r as another message, in "
                    + before.moment().packetName() + ": anyone can now compute " + author.name() + "'s private key";
            checked.add(checked.finding(DgmtRules.NONCE_REUSE, "signature", message)
                    .about("")
                    .citing("signed with the same r", new Place(before.moment(), null, before.messageIndex())));
        }
    }
}
