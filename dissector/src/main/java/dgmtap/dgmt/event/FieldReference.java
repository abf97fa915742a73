package dgmtap.dgmt.event;

import static java.util.Objects.requireNonNull;

import dgmtap.finding.Place;

/** A field of an earlier message, by the message's place and the field's path. */
public record FieldReference(Place place, String field) {
    public long messageIndex() {
        return requireNonNull(place.messageIndex());
    }
}
