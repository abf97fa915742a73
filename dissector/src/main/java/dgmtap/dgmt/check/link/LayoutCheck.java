package dgmtap.dgmt.check.link;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.diagnosis.KeyLayoutDiagnosis;
import dgmtap.dgmt.slip.Repair;
import dgmtap.dgmt.slip.SlipHistory;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.field.MalformedException;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.text.Words;

/** Whether a frame is laid out as its type and revision demand. */
final class LayoutCheck {
    private static final int MIN_SIGNATURE_BYTES = 32;

    private LayoutCheck() {}

    /** Checks a frame of a revision that has a specification. Returns whether its fields can be believed. */
    static boolean check(CheckedMessage checked) {
        Decoded outer = checked.outer();
        Decoded decoded = checked.decoded();
        checkMagic(checked);
        if (checked.isRelayed() && outer.end() < outer.frame().size()) {
            checked.add(trailing(checked, outer)
                    .at(new ByteRange(outer.end(), outer.frame().size())));
        }
        MalformedException fault = decoded.fault();
        if (fault != null) {
            String message = checked.title() + " is malformed: "
                    + KeyLayoutDiagnosis.findSlip(decoded).orElse(fault.problem() + possibleCauses(checked));
            checked.add(bySender(checked, CommonRules.MALFORMED, message)
                    .at(checked.inFrame(fault.range()))
                    .comparing(fault.expected(), fault.found()));
        } else if (decoded.message() == null) {
            String code = String.format("0x%02x", decoded.frame().u8(decoded.typeOffset()));
            String message = checked.sender() + " sent type " + code + ", which "
                    + decoded.channel().magic().text() + " " + decoded.revision() + " does not have"
                    + possibleCauses(checked);
            checked.add(checked.finding(CommonRules.UNKNOWN_TYPE, "type", message)
                    .blaming(checked.sender())
                    .comparing("a type of the specification", code));
        } else if (decoded.end() < decoded.frame().size() && isMisread(decoded)) {
            String problem = "its fields end early, with no room for a signature" + possibleCauses(checked);
            checked.add(bySender(checked, CommonRules.MALFORMED, checked.title() + " is malformed: " + problem)
                    .at(checked.inFrame(
                            new ByteRange(decoded.end(), decoded.frame().size()))));
        } else {
            checkDecoded(checked, decoded);
            return decoded.end() == decoded.frame().size()
                    || possibleCauses(checked).isEmpty();
        }
        return false;
    }

    /** Bytes in the wrong place can pass for zero counts and sizes, and leave the real fields as trailing bytes. */
    private static boolean isMisread(Decoded decoded) {
        return decoded.message() instanceof PeerMessage.Signed signed
                && signed.signature().size() < MIN_SIGNATURE_BYTES;
    }

    /** Returns a sentence that names the slips under which the frame would fit, or an empty text. */
    private static String possibleCauses(CheckedMessage checked) {
        Repair repair = checked.repair();
        if (repair == null || repair.possibleCauses().isEmpty()) {
            return "";
        }
        return ". One explanation that fits every byte is that "
                + String.join("; another is that ", repair.possibleCauses());
    }

    /** Labels a frame of a revision without a specification, and adds a note if no known layout fits it. */
    static void noteGuess(CheckedMessage checked, String version) {
        checked.labelRevision(version);
        if (!checked.decoded().isExact()) {
            String message = checked.title() + " fits no known layout, so its fields may be misread";
            checked.add(checked.finding(DgmtRules.LAYOUT_GUESSED, "", message)
                    .blaming(null)
                    .about(""));
        }
    }

    private static void checkMagic(CheckedMessage checked) {
        Bytes expected = checked.outer().channel().magic();
        Bytes found = requireNonNull(Channel.of(checked.outer().frame())).magic();
        if (!expected.equals(found)) {
            String message = checked.title() + " begins with " + found.text()
                    + ", but frames on this connection begin with " + expected.text();
            checked.add(bySender(checked, CommonRules.MALFORMED, message)
                    .about("magic")
                    .at(new ByteRange(0, found.size()))
                    .comparing(expected.text(), found.text()));
        }
    }

    private static void checkDecoded(CheckedMessage checked, Decoded decoded) {
        if (decoded.end() < decoded.frame().size()) {
            checked.add(trailing(checked, decoded)
                    .at(checked.inFrame(
                            new ByteRange(decoded.end(), decoded.frame().size()))));
        }
        if (decoded.message() instanceof LoadGame load && !load.turnOrder().isEmpty()) {
            String message = checked.title() + " ends with a turn order, which the specification does not have";
            checked.add(checked.finding(DgmtRules.TURN_ORDER_EXTENSION, "turn_order", message)
                    .blaming(null));
        } else if (decoded.message() instanceof MessageFrom) {
            String message = checked.title() + " is nested too deeply to be opened";
            checked.add(checked.finding(DgmtRules.RELAY_TOO_DEEP, "message", message)
                    .blaming(null));
        }
    }

    private static Finding trailing(CheckedMessage checked, Decoded decoded) {
        Bytes extra = decoded.frame().from(decoded.end());
        String message = decoded.typeName() + " from " + checked.sender() + " has " + Words.count(extra.size(), "byte")
                + " after its last field";
        if (!SlipHistory.hasSecondSignature(decoded)) {
            return bySender(checked, CommonRules.TRAILING_BYTES, message + possibleCauses(checked));
        }
        message += ": a second size and signature. Is one buffer signed again for each recipient?";
        return bySender(checked, CommonRules.TRAILING_BYTES, message).about("second signature");
    }

    /** The sender of a frame is blamed for its layout, even if somebody else wrote the relayed message. */
    private static Finding bySender(CheckedMessage checked, Rule rule, String message) {
        return checked.finding(rule, "", message).blaming(checked.sender());
    }
}
