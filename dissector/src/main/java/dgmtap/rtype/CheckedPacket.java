package dgmtap.rtype;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.history.MessageHistory;
import dgmtap.simple.Exchange;
import dgmtap.stream.Moment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A packet that is being checked. Findings that are made here cite the section that describes its type. */
record CheckedPacket(PacketType type, Exchange exchange, MessageHistory<PacketType> history) {
    long number(PacketField field) {
        return exchange.fields().number(field.fieldName());
    }

    String text(PacketField field) {
        return exchange.fields().text(field.fieldName());
    }

    /** Returns the entries of a list, without the empty ones that padding gives. */
    List<String> names(PacketField list) {
        return exchange.fields().texts(list.fieldName()).stream()
                .filter(name -> !name.isEmpty())
                .toList();
    }

    Moment moment() {
        return exchange.moment();
    }

    Finding suspect(Rule rule, String field, String problem) {
        return exchange.suspect(rule, field, problem).inSection(type.section);
    }

    void accuse(Rule rule, String field, String problem) {
        exchange.report(suspect(rule, field, problem));
    }

    void accuse(Rule rule, String field, String problem, @Nullable Evidence evidence) {
        exchange.report(suspect(rule, field, problem).citing(evidence));
    }

    /** Returns a link to the connection's latest packet of a type before this one, or null if there was none. */
    @Nullable
    Evidence earlier(PacketType other) {
        return history.latest(other);
    }

    Evidence asEvidence(String role, PacketField field) {
        return exchange.asEvidence(role, field.fieldName());
    }

    /** Reports {@code out-of-state} if the condition holds and no earlier packet of the connection was missed. */
    void reportOutOfStateIf(boolean isOutOfOrder, String when) {
        reportOutOfStateIf(isOutOfOrder, when, null);
    }

    void reportOutOfStateIf(boolean isOutOfOrder, String when, @Nullable Evidence evidence) {
        if (isOutOfOrder && exchange.isTracked()) {
            accuse(CommonRules.OUT_OF_STATE, "sub_type", "comes " + when, evidence);
        }
    }

    /** Returns a 32-bit field as it reads in the other byte order. */
    long swapped(PacketField field) {
        return Integer.toUnsignedLong(Integer.reverseBytes((int) number(field)));
    }

    /** Describes a field whose byte order differs from the one that the server has shown. */
    String describeSwap(PacketField field) {
        return "has the " + field.fieldName() + " " + number(field) + ", which is " + swapped(field)
                + " with its bytes reversed: use the byte order of the ID in PLAYER_INFO";
    }

    /** Returns, without reporting it, the note that a field makes sense only in the other byte order. */
    Finding byteOrderNote(PacketField field) {
        return suspect(
                RtypeRules.BYTE_ORDER,
                field.fieldName(),
                "has the " + field.fieldName() + " " + number(field) + ", which fits as " + swapped(field)
                        + " in the other byte order");
    }
}
