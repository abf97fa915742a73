package dgmtap.dgmt.state.key;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.Verification;
import dgmtap.dgmt.crypto.VerifyingKey;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** What one member signed last, its latest invalid signatures, and the work that has gone into diagnosing them. */
public final class SigningHistory {
    /** After this many full searches for a cause, only the causes found so far are tried. */
    private static final int MAX_SEARCHES = 32;

    /** Stands for the recipient of an invalid message that its author sent, to whomever. */
    public static final int FROM_AUTHOR = -1;

    private static final int MAX_INVALID = 1024;

    private final Set<String> confirmedSlips = new HashSet<>();
    private final LruMap<Delivery, Boolean> invalid = new LruMap<>(LruMap.Order.INSERTION, MAX_INVALID);
    private @Nullable SignedData latest;
    private int searchCount;

    private record Delivery(Bytes fingerprint, int recipientId) {}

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

    /** Remembers that the slip with this name explained one of the member's signatures. */
    public void confirmSlip(String name) {
        confirmedSlips.add(name);
    }

    public boolean isSlipConfirmed(String name) {
        return confirmedSlips.contains(name);
    }

    /** Remembers that a message in the member's name, with an invalid signature, was relayed to a peer ID. */
    public void addInvalid(Bytes fingerprint, int recipientId) {
        invalid.put(new Delivery(fingerprint, recipientId), true);
    }

    public boolean hasInvalid(Bytes fingerprint, int recipientId) {
        return invalid.containsKey(new Delivery(fingerprint, recipientId));
    }
}
