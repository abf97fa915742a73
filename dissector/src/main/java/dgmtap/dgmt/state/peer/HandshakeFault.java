package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.finding.Place;
import java.util.function.BooleanSupplier;

/**
 * What is wrong with a handshake message, for which its recipient has to close the link.
 *
 * @param index the number of the message's event, which orders messages that have the same time stamp
 * @param problem completes "the message ...", as in "names the wrong lobby"
 * @param isInSignature whether the signature is wrong, rather than an ID or a challenge
 * @param isEvident whether the recipient was able to see the fault; it is asked once later evidence is in
 */
public record HandshakeFault(
        String title, Place place, long index, String problem, boolean isInSignature, BooleanSupplier isEvident) {
    /** Returns a fault in an ID or a challenge that the recipient can certainly see. */
    public static HandshakeFault inField(ObservedMessage step, String problem) {
        return inField(step, problem, () -> true);
    }

    public static HandshakeFault inField(ObservedMessage step, String problem, BooleanSupplier isEvident) {
        return new HandshakeFault(step.title(), step.place(), step.index(), problem, false, isEvident);
    }

    public static HandshakeFault inSignature(ObservedMessage step, BooleanSupplier isEvident) {
        return new HandshakeFault(
                step.title(), step.place(), step.index(), "has an invalid signature", true, isEvident);
    }
}
