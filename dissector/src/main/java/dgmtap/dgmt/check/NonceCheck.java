package dgmtap.dgmt.check;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.Verification;
import dgmtap.dgmt.wire.WireKey;
import java.math.BigInteger;
import java.util.Map;

/** Whether a DSA key signs two different messages with one r, among the latest signatures of all keys. */
final class NonceCheck {
    private static final int MAX_REMEMBERED = 100_000;

    private final Map<Use, Signature> uses = new RecentMap<>(MAX_REMEMBERED);

    /** 64 bits of each number tell them apart well enough. */
    private record Use(long key, long nonce) {}

    private record Signature(long dataHash, long packet) {}

    void check(Exhibit exhibit, Member author, Verification verification, Bytes signed) {
        BigInteger nonce = verification.nonce();
        if (nonce == null || !(author.info().key() instanceof WireKey.Dsa key)) {
            return;
        }
        Signature now = new Signature(signed.sha1().i64(0), exhibit.moment().packet());
        Signature before = uses.putIfAbsent(new Use(key.y().longValue(), nonce.longValue()), now);
        if (before != null && before.dataHash != now.dataHash) {
            String message = exhibit.title() + " is signed with the same r as another message, in packet "
                    + before.packet + ": anyone can now compute " + author.name() + "'s private key";
            exhibit.add(
                    exhibit.finding(DgmtRules.NONCE_REUSE, "signature", message).about(""));
        }
    }
}
