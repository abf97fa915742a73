package dgmtap.fairness;

import dgmtap.capture.Packet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** One way in which a network or a capture can change what is recorded of a session. */
record Variation(String description, UnaryOperator<List<RoutedPacket>> change) {
    static Variation keeping(String description, Predicate<RoutedPacket> isCaptured) {
        return new Variation(
                description, packets -> packets.stream().filter(isCaptured).toList());
    }

    Variation andThen(Variation next) {
        return new Variation(
                description + ", " + next.description, packets -> next.change.apply(change.apply(packets)));
    }

    /** Returns the changed capture. Its packets keep their numbers, so that a finding points into the original. */
    List<Packet> applyTo(List<RoutedPacket> packets) {
        return change.apply(packets).stream().map(RoutedPacket::packet).toList();
    }
}
