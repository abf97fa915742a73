package dgmtap.described.framing;

import dgmtap.bytes.Bytes;
import dgmtap.described.keys.Formula;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.described.keys.TypeKeys;
import dgmtap.described.message.Decoder;
import dgmtap.described.message.Structures;
import dgmtap.described.message.Violation;
import dgmtap.framing.PhasedFraming;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.StructType;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The framing of a described protocol: a frame ends where the root type's sequence ends. */
public final class DescribedFraming implements PhasedFraming {
    /** Recognition sees no more than this, so a longer first message is judged by its start. */
    private static final int OPENING_BYTES = 1024;

    private final Decoder decoder;
    private final ProtocolKeys keys;
    private final Description forSizes;
    /** Null if no message can change the phase or end decoding. */
    private final @Nullable Description forPhases;

    public DescribedFraming(Decoder decoder) {
        this.decoder = decoder;
        this.keys = decoder.keys();
        this.forSizes = Skeleton.of(keys.description(), Set.of(), List.of());
        Set<Integer> changingTypes = new HashSet<>();
        List<Expr> expressions = new ArrayList<>();
        for (StructType type : keys.description().types()) {
            for (Formula formula : keys.of(type).phaseFormulas()) {
                changingTypes.add(type.index());
                expressions.add(formula.expr());
            }
        }
        this.forPhases = changingTypes.isEmpty() ? null : Skeleton.of(keys.description(), changingTypes, expressions);
    }

    /** The client's first message decides, or the server's while the client has sent nothing. */
    @Override
    public Match opens(Bytes fromInitiator, Bytes fromAcceptor) {
        Expr condition = keys.recognise();
        Side sender = fromInitiator.isEmpty() ? Side.ACCEPTOR : Side.INITIATOR;
        Bytes bytes = sender.pick(fromInitiator, fromAcceptor);
        if (condition == null) {
            return Match.NO;
        }
        int size = newSizer(firstPhase(), sender).frameSize(bytes);
        if (size > 0
                && decoder.decode(bytes.first(size), sender, false, firstPhase())
                        .isExactAndMeets(condition)) {
            return Match.YES;
        } else if (size == INCOMPLETE && bytes.size() >= OPENING_BYTES) {
            Parser parser = decoder.newParser(keys.description(), sender, false, firstPhase());
            Mismatch failure = parser.parse(bytes, false);
            boolean fitsSoFar = failure != null
                    && failure.kind() == Mismatch.Kind.TRUNCATED
                    && parser.invalid().isEmpty();
            return fitsSoFar && Boolean.TRUE.equals(Structures.valueOf(parser.root(), condition))
                    ? Match.YES
                    : Match.NO;
        }
        return size == INCOMPLETE || sender == Side.ACCEPTOR ? Match.NEEDS_MORE : Match.NO;
    }

    @Override
    public boolean recognisesDatagram(Bytes datagram) {
        Expr condition = keys.recognise();
        return condition != null
                && decoder.decode(datagram, Side.INITIATOR, true, firstPhase()).isExactAndMeets(condition);
    }

    /** Whether a message can change the phase, or end decoding. */
    public boolean canChangePhase() {
        return forPhases != null;
    }

    @Override
    public String firstPhase() {
        return keys.parameters().firstPhase();
    }

    @Override
    public List<String> latePhases() {
        return List.of(keys.parameters().hasPhases() ? Decoder.UNKNOWN_PHASE : firstPhase());
    }

    @Override
    public Sizer newSizer(String phase, Side sender) {
        return phase.equals(Decoder.UNKNOWN_PHASE) && keys.parameters().hasPhases()
                ? new UnknownPhaseSizer(this, keys.parameters().phases(), sender)
                : newFrameSizer(phase, sender);
    }

    private FrameSizer newFrameSizer(String phase, Side sender) {
        return new FrameSizer(() -> decoder.newParser(forSizes, sender, false, phase));
    }

    /** Returns why these bytes begin no frame, or null if they may begin one. */
    public @Nullable Violation whyCorrupt(String phase, Side sender, Bytes bytes) {
        FrameSizer sizer = newFrameSizer(phase, sender);
        sizer.frameSize(bytes);
        return sizer.violation();
    }

    @Override
    public boolean isExact(String phase, Side sender, Bytes frame) {
        return decoder.decode(frame, sender, false, phase).isExact();
    }

    @Override
    public String phaseAfter(String phase, Side sender, Bytes frame) {
        if (forPhases == null) {
            return phase;
        } else if (!phase.equals(Decoder.UNKNOWN_PHASE)) {
            return follow(forPhases, phase, sender, frame);
        }
        // The phase stays unknown until a message changes it.
        for (String guess : keys.parameters().phases()) {
            if (isExact(guess, sender, frame)) {
                String next = follow(forPhases, guess, sender, frame);
                return next.equals(guess) ? phase : next;
            }
        }
        return phase;
    }

    private String follow(Description skeleton, String phase, Side sender, Bytes frame) {
        Parser parser = decoder.newParser(skeleton, sender, false, phase);
        // What was read before a fault still counts, so that one bad message does not spoil those that follow.
        parser.parse(frame, false);
        String next = phase;
        for (Struct struct : new Structures(parser.root(), false).all()) {
            TypeKeys typeKeys = keys.of(struct.type());
            if (typeKeys.stop() != null
                    && Boolean.TRUE.equals(
                            Structures.valueOf(struct, typeKeys.stop().expr()))) {
                return OPAQUE;
            } else if (typeKeys.nextPhase() != null
                    && Structures.valueOf(struct, typeKeys.nextPhase().expr()) instanceof EnumValue member
                    && member.label() != null) {
                next = member.label();
            }
        }
        return next;
    }
}
