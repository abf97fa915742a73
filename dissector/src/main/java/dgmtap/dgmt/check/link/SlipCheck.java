package dgmtap.dgmt.check.link;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.slip.Repair;
import dgmtap.dgmt.slip.Slip;
import dgmtap.dgmt.slip.SlipHistory;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;

/**
 * Reports the slips that had to be corrected for a frame to decode, each only the first time that its sender makes it.
 */
final class SlipCheck {
    private static final int SHOWN_BYTES = 16;

    private SlipCheck() {}

    static void check(CheckedMessage checked, SlipHistory history) {
        Repair repair = checked.repair();
        if (repair == null) {
            return;
        }
        for (Slip slip : repair.slips()) {
            if (history.isNew(checked.steps().event(), slip.topic())) {
                checked.addOnWire(finding(checked, slip));
            }
        }
    }

    private static Finding finding(CheckedMessage checked, Slip slip) {
        Bytes wire = checked.steps().event().bytes();
        Decoded outer = checked.outer();
        Rule rule = ruleOf(slip, wire, outer);
        String what = rule.equals(CommonRules.TRAILING_BYTES)
                ? " has 1 byte after its last field: "
                : rule.equals(CommonRules.UNKNOWN_TYPE) ? " has an unknown type: " : " is malformed: ";
        String message = outer.typeName() + " from " + checked.sender() + what + slip.explanation();
        String section = slip.part() == Slip.Part.HEADER || outer.type() == null
                ? FramingCheck.sectionOf(outer.channel())
                : outer.type().section(outer.channel());
        return Finding.of(rule, checked.place(), checked.sender(), message)
                .inSection(section)
                .about(slip.topic())
                .at(slip.range())
                .comparing(show(slip.expected()), show(wire.slice(slip.range())));
    }

    /** Returns the rule that the frame breaks as it was sent. */
    private static Rule ruleOf(Slip slip, Bytes wire, Decoded corrected) {
        Channel channel = corrected.channel();
        Decoded sent = Codec.decode(wire, channel, corrected.revision());
        if (slip.part() == Slip.Part.TYPE && sent.type() == null && sent.fault() == null) {
            return CommonRules.UNKNOWN_TYPE;
        }
        boolean onlyTrails = slip.part() == Slip.Part.FIELDS
                && slip.range().start() == wire.size() - 1
                && slip.expected().isEmpty();
        return onlyTrails ? CommonRules.TRAILING_BYTES : CommonRules.MALFORMED;
    }

    private static String show(Bytes bytes) {
        return bytes.isEmpty()
                ? "no bytes"
                : "0x" + bytes.first(SHOWN_BYTES).hex() + (bytes.size() > SHOWN_BYTES ? "…" : "");
    }
}
