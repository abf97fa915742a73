package dgmtap.dgmt.check.link;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.slip.Repair;
import dgmtap.dgmt.slip.Slip;
import dgmtap.dgmt.slip.SlipHistory;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;

/** Decodes the frames of one analysis under their senders' slips, and runs the checks of framing, layout and text. */
public final class FrameChecks {
    private static final int MAX_FAULTY_FRAMES = 1024;

    private final SlipHistory history = new SlipHistory();
    private final TextCheck texts = new TextCheck(history);
    /** The SHA-1 of the latest frames that peers sent and that did not fit, as a set. */
    private final LruMap<Bytes, Boolean> faultyFrames = new LruMap<>(LruMap.Order.INSERTION, MAX_FAULTY_FRAMES);

    /** Creates the message of a FRAME event. {@code isSpecified} is false if its revision has no specification. */
    public CheckedMessage decode(DeferredSteps steps, Channel channel, Revision preferred, boolean isSpecified) {
        Decoded sent = Codec.decodeLeniently(steps.event().bytes(), channel, preferred);
        if (!sent.isExact()) {
            return CheckedMessage.of(steps, history.repair(steps.event(), sent, isSpecified));
        }
        history.learn(sent);
        return CheckedMessage.of(steps, sent);
    }

    /** Checks a frame of a revision that has a specification. Returns whether its fields can be believed. */
    public boolean check(CheckedMessage checked) {
        Repair repair = checked.repair();
        if (repair != null && checked.outer().channel() == Channel.PEER) {
            faultyFrames.put(checked.steps().event().bytes().sha1(), true);
        }
        SlipCheck.check(checked, history);
        Decoded decoded = checked.decoded();
        if (checked.isRelayed()
                && decoded.message() == null
                && faultyFrames.containsKey(decoded.frame().sha1())) {
            // Its author has been blamed for it, and the relaying peer has only passed it on.
            return false;
        }
        if (!LayoutCheck.check(checked)) {
            return false;
        }
        texts.check(checked);
        if (repair != null && repair.hasSlipIn(Slip.Part.FIELDS)) {
            // Nothing shows which bytes the sender signed, if the signed ones are not as it sent them.
            return !(decoded.message() instanceof PeerMessage.Signed);
        }
        MessageType type = decoded.type();
        return type == null || !history.mayHaveExchangedFields(checked.steps().event(), type);
    }

    /** Checks the header of a frame whose revision has no specification, and labels it with that version. */
    public void checkUnspecified(CheckedMessage checked, String version) {
        SlipCheck.check(checked, history);
        LayoutCheck.noteGuess(checked, version);
    }

    /** Reports an event of kind JUNK, UNFINISHED or CUT_OFF. Bytes between every two frames are reported once. */
    public void checkStrayBytes(DeferredSteps steps, Channel channel, String sender) {
        FrameEvent event = steps.event();
        Finding finding = FramingCheck.explain(event, channel, sender);
        if (event.kind() != FrameEvent.Kind.JUNK || history.isNew(event, "junk " + finding.topic())) {
            steps.reportLater(finding);
        }
    }
}
