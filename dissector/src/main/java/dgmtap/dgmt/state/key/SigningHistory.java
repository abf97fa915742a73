package dgmtap.dgmt.state.key;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.Verification;
import dgmtap.dgmt.crypto.VerifyingKey;
import java.util.BitSet;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** What one member signed last, and how much work has gone into diagnosing its invalid signatures. */
public final class SigningHistory {
    /** After this many full searches for a cause, only the causes found so far are tried. */
    private static final int MAX_SEARCHES = 32;

    private final BitSet confirmedSlips = new BitSet();
    private @Nullable SignedData latest;
    private int searchCount;

    /** The signed bytes of one message, with those of the member's previous and next message. */
    public static final class SignedData {
        final Bytes data;
        final Bytes previous;
        Bytes next = Bytes.EMPTY;
        /** A round goes to several peers, mostly with one signature, which is then verified once. */
        private Bytes signature = Bytes.EMPTY;

        private @Nullable Future<Verification> verification;

        private SignedData(Bytes data, Bytes previous) {
            this.data = data;
            this.previous = previous;
        }

        public Bytes data() {
            return data;
        }

        public Bytes previous() {
            return previous;
        }

        public Bytes next() {
            return next;
        }

        /** Starts to verify a signature of this data, unless it is the one that was started last. */
        public Future<Verification> verify(Bytes given, VerifyingKey key, BackgroundVerifier verifier) {
            if (verification == null || !signature.equals(given)) {
                signature = given;
                verification = verifier.start(key, data, given);
            }
            return verification;
        }
    }

    /** Records the member's next signed bytes. If they repeat the last, it returns the same entry. */
    public SignedData add(Bytes data) {
        if (latest != null && latest.data.equals(data)) {
            return latest;
        }
        if (latest != null) {
            latest.next = data;
        }
        latest = new SignedData(data, latest == null ? Bytes.EMPTY : latest.data);
        return latest;
    }

    /** Counts a search of all slips, and returns false if the member has had its share of them. */
    public boolean tryFullSearch() {
        if (searchCount == MAX_SEARCHES) {
            return false;
        }
        searchCount++;
        return true;
    }

    /** Remembers that the slip with this number explained one of the member's signatures. */
    public void confirmSlip(int number) {
        confirmedSlips.set(number);
    }

    public boolean isSlipConfirmed(int number) {
        return confirmedSlips.get(number);
    }
}
