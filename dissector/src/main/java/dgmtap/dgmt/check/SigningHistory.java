package dgmtap.dgmt.check;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.Verification;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** What one member signed last, and how much effort its bad signatures have cost. */
final class SigningHistory {
    /** After this many full searches for a cause, only the causes found so far are tried. */
    private static final int MAX_SEARCHES = 32;

    private final Set<SignatureDiagnosis.Theory> confirmed = EnumSet.noneOf(SignatureDiagnosis.Theory.class);
    private @Nullable Signing latest;
    private int searchCount;

    /** Signed bytes, between those that the same member's messages had before and after. */
    static final class Signing {
        final Bytes data;
        final Bytes previous;
        Bytes next = Bytes.EMPTY;
        /** A round goes to several peers, mostly with one signature, which is then verified once. */
        Bytes signature = Bytes.EMPTY;

        @Nullable
        Future<Verification> verification;

        private Signing(Bytes data, Bytes previous) {
            this.data = data;
            this.previous = previous;
        }
    }

    Signing add(Bytes data) {
        if (latest != null && latest.data.equals(data)) {
            return latest;
        }
        if (latest != null) {
            latest.next = data;
        }
        latest = new Signing(data, latest == null ? Bytes.EMPTY : latest.data);
        return latest;
    }

    Collection<SignatureDiagnosis.Theory> theoriesToTry() {
        if (searchCount == MAX_SEARCHES) {
            return confirmed;
        }
        searchCount++;
        return List.of(SignatureDiagnosis.Theory.values());
    }

    void confirm(SignatureDiagnosis.Theory theory) {
        confirmed.add(theory);
    }
}
