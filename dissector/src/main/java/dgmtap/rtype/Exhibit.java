package dgmtap.rtype;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.simple.Exchange;

/** A packet under examination. Its findings name the section that describes it. */
record Exhibit(PacketType type, Exchange exchange) {
    long number(Part part) {
        return exchange.fields().number(part.fieldName());
    }

    String text(Part part) {
        return exchange.fields().text(part.fieldName());
    }

    Finding suspect(Rule rule, String field, String problem) {
        return exchange.suspect(rule, field, problem).inSection(type.section);
    }

    void accuse(Rule rule, String field, String problem) {
        exchange.report(suspect(rule, field, problem));
    }

    /** Only where the whole connection has been seen. */
    void objectIf(boolean isOutOfOrder, String when) {
        if (isOutOfOrder && exchange.isTracked()) {
            accuse(CommonRules.OUT_OF_STATE, "sub_type", "comes " + when);
        }
    }

    /** The number as the other byte order would have it. */
    long swapped(Part part) {
        return Integer.toUnsignedLong(Integer.reverseBytes((int) number(part)));
    }

    Finding suspectOrder(Part part) {
        return suspect(
                RtypeRules.BYTE_ORDER,
                part.fieldName(),
                "has the " + part.fieldName() + " " + number(part) + ", which fits as " + swapped(part)
                        + " in the other byte order");
    }
}
