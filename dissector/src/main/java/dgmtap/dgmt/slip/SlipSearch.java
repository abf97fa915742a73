package dgmtap.dgmt.slip;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.Field;
import dgmtap.field.Value;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Tries the table of slips on one frame that has a proper header and does not fit its layout. */
final class SlipSearch {
    private static final int MAX_POSSIBLE_CAUSES = 3;
    private static final Set<String> NEVER_EMPTY = Set.of("modulus", "exponent", "p", "q", "g", "y", "x509");
    /** In a frame no longer than this, two exchanged fields look just like one wrong value. */
    private static final int MAX_AMBIGUOUS_BYTES = 16;

    private final Repair start;
    private final Revision revision;
    private final MessageType.Sender role;
    private final LongPredicate isLobbyId;
    private final List<Site> sites;
    /** Whether the frame is a sensible message as it is, apart from bytes after the last field. */
    private final boolean onlyTrails;

    /** A repair, and the attempt that gave it. */
    record Result(Repair repair, @Nullable Attempt attempt) {}

    /**
     * Prepares a search.
     *
     * @param role who sent the frame, or {@code ANYONE} if that is not known
     * @param isLobbyId whether a number has been seen as a lobby's ID. A reading that has such an ID beats the others.
     */
    SlipSearch(Repair start, MessageType.Sender role, LongPredicate isLobbyId) {
        this.isLobbyId = isLobbyId;
        this.start = start;
        this.revision = start.decoded().revision();
        this.role = role;
        this.sites = Site.in(start.decoded().frame(), start.decoded().channel(), revision);
        this.onlyTrails = isSensible(start.decoded());
    }

    /**
     * Returns the one slip that explains the frame, or else the few that may, or null if there are none.
     *
     * @param last the least certain kind of slip to try
     */
    @Nullable
    Result run(FieldSlip.Kind last) {
        for (FieldSlip.Kind kind : EnumSet.range(FieldSlip.Kind.DISTINCTIVE, last)) {
            List<Result> fits = fits(kind);
            boolean isLobbyKnown = namesKnownLobby(start.decoded());
            if (isLobbyKnown || fits.stream().anyMatch(fit -> namesKnownLobby(fit.repair.decoded()))) {
                fits.removeIf(fit -> !namesKnownLobby(fit.repair.decoded()));
            }
            if (fits.isEmpty()) {
                continue;
            }
            long readings = fits.stream()
                    .map(fit -> fit.repair.decoded().frame())
                    .distinct()
                    .count();
            boolean isCertain = kind == FieldSlip.Kind.DISTINCTIVE
                    || (kind == FieldSlip.Kind.EXCHANGE && isCertainExchange(fits.get(0), isLobbyKnown));
            if (isCertain && readings == 1) {
                return fits.get(0);
            }
            List<String> causes = fits.stream()
                    .map(fit -> lastSlip(fit.repair).explanation().split(";", 2)[0])
                    .distinct()
                    .toList();
            return causes.size() > MAX_POSSIBLE_CAUSES
                    ? null
                    : new Result(start.withPossibleCauses(causes), causes.size() == 1 ? fits.get(0).attempt : null);
        }
        return null;
    }

    private boolean isCertainExchange(Result fit, boolean wasLobbyKnown) {
        return (!wasLobbyKnown && namesKnownLobby(fit.repair.decoded()))
                || (!onlyTrails && start.decoded().frame().size() > MAX_AMBIGUOUS_BYTES);
    }

    private boolean namesKnownLobby(Decoded decoded) {
        return Field.find(decoded.fields(), "lobby_id")
                .filter(field -> field.value() instanceof Value.Numeric id && isLobbyId.test(id.number()))
                .isPresent();
    }

    /** Returns the frame with this slip corrected, whether or not it then fits; null if it does not show the slip. */
    @Nullable
    Repair apply(Attempt attempt) {
        return attempt.apply(start, sites, revision);
    }

    /** Whether the corrected frame is exactly one sensible message, and says more than that some bytes were extra. */
    boolean explains(Repair repair) {
        Decoded corrected = repair.decoded();
        if (!corrected.isExact() || !isSensible(corrected)) {
            return false;
        }
        Slip slip = lastSlip(repair);
        boolean isTerminator = slip.expected().isEmpty() && slip.range().byteCount() == 1;
        return !onlyTrails
                || isTerminator
                || !Objects.equals(corrected.message(), start.decoded().message());
    }

    private List<Result> fits(FieldSlip.Kind kind) {
        List<Result> fits = new ArrayList<>();
        // Bytes after a sensible message have many possible causes, so only strong evidence names one.
        if (onlyTrails && kind == FieldSlip.Kind.UNLIKELY) {
            return fits;
        }
        for (FieldSlip slip : FieldSlips.of(kind)) {
            for (String scope : scopes(slip)) {
                Attempt attempt = new Attempt(slip, scope);
                Repair repair = apply(attempt);
                if (repair != null && explains(repair)) {
                    fits.add(new Result(repair, attempt));
                }
            }
        }
        return fits;
    }

    /** A program usually makes a slip in every field that one function writes, so the widest scopes come first. */
    private Set<String> scopes(FieldSlip slip) {
        Set<String> names = new LinkedHashSet<>();
        sites.stream().filter(slip.appliesTo()).forEach(site -> names.add(site.name()));
        Set<String> scopes = new LinkedHashSet<>();
        if (slip.kind() == FieldSlip.Kind.DISTINCTIVE && !names.isEmpty()) {
            scopes.addAll(List.of(Attempt.EVERY_FIELD, Attempt.TEXTS, Attempt.NO_TEXTS));
        }
        scopes.addAll(names);
        return scopes;
    }

    /** Whether it is a message that this sender may send, with values that a program would write. */
    private boolean isSensible(Decoded decoded) {
        MessageType type = decoded.type();
        if (decoded.message() == null || type == null || !decoded.message().isPlausible()) {
            return false;
        }
        MessageType sent = start.decoded().type();
        MessageType.Sender expected = role == MessageType.Sender.ANYONE && sent != null ? sent.sender() : role;
        if ((expected != MessageType.Sender.ANYONE && type.sender() != expected)
                || (decoded.message() instanceof ClientMessage.HelloFromClient hello
                        && Revision.announcedAs(hello.version()).isEmpty())
                || (decoded.message() instanceof PeerMessage.Signed signed && !isUsual(signed.signature()))) {
            return false;
        }
        return Site.flatten(decoded.fields()).stream().allMatch(field -> isSensible(field, decoded.frame()));
    }

    private static boolean isSensible(Field field, Bytes frame) {
        Bytes bytes = frame.slice(field.range());
        if (Site.TEXTS.contains(field.name())) {
            return bytes.text().chars().noneMatch(c -> c == 0xFFFD || TextSlip.isControl(c));
        }
        return !bytes.isEmpty() || !NEVER_EMPTY.contains(field.name());
    }

    /**
     * Whether it has the size of r and s, with or without their leading zeros, or that of an RSA signature; or is DER.
     */
    private static boolean isUsual(Bytes signature) {
        int size = signature.size();
        return size >= 38 && (size <= 40 || size % 32 == 0 || (signature.u8(0) == 0x30 && signature.u8(1) == size - 2));
    }

    private static Slip lastSlip(Repair repair) {
        return repair.slips().get(repair.slips().size() - 1);
    }
}
