package dgmtap.finding;

import dgmtap.bytes.ByteRange;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * A link from a finding to another message that it rests on, such as the request that a wrong reply answers.
 *
 * @param role what that message is to the finding, in a few words: {@code sent to Alice}. It may contain text from the
 *     wire.
 * @param place where that message lies. It has no message index if the evidence is a packet rather than a message.
 * @param range the bytes that matter, counted from the first byte of that message's frame; null for all of it
 */
public record Evidence(String role, Place place, @Nullable ByteRange range) {
    /** Returns a link to a whole message. */
    public static Evidence of(String role, Place place) {
        return new Evidence(role, place, null);
    }

    /** Returns a link to a packet, for evidence that is not one message. */
    public static Evidence ofPacket(String role, Moment moment) {
        return of(role, new Place(moment, null, null));
    }
}
