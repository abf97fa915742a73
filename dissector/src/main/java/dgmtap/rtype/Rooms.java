package dgmtap.rtype;

import dgmtap.finding.Finding;
import dgmtap.simple.Exchange;
import dgmtap.text.Sanitiser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Who is in which room, over all connections. Another connection may be held up in the capture, so a room counts as
 * overfull only once four others are seen to be in it still.
 */
final class Rooms {
    private final Map<List<Object>, Set<Seat>> seatsByRoom = new HashMap<>();

    private static final class Doubt {
        private final Finding finding;
        private int confirmationCount;

        Doubt(Finding finding) {
            this.finding = finding;
        }
    }

    final class Seat {
        private final List<Object> room;
        private final List<Doubt> doubts = new ArrayList<>(0);

        private Seat(List<Object> room) {
            this.room = room;
        }

        /** Takes a packet of this seat's connection that shows it still taken. */
        void confirm(Exchange message) {
            List<Doubt> older = doubts.stream()
                    .filter(doubt -> doubt.finding.place().moment().packet() < message.packet())
                    .toList();
            doubts.removeAll(older);
            for (Doubt doubt : older) {
                if (++doubt.confirmationCount == RtypeProtocol.MAX_PLAYERS) {
                    message.report(doubt.finding);
                }
            }
        }

        void vacate() {
            seatsByRoom.computeIfPresent(room, (any, seats) -> seats.remove(this) && seats.isEmpty() ? null : seats);
        }
    }

    Seat admit(Exhibit acknowledgement, String name) {
        Seat seat = new Seat(List.of(acknowledgement.exchange().server(), name));
        Set<Seat> seats = seatsByRoom.computeIfAbsent(seat.room, any -> new LinkedHashSet<>());
        if (seats.size() == RtypeProtocol.MAX_PLAYERS) {
            Doubt doubt = new Doubt(acknowledgement.suspect(
                    RtypeRules.ROOM_LIMIT, "", "lets a fifth player into the room " + Sanitiser.quote(name)));
            seats.stream().filter(other -> other.doubts.isEmpty()).forEach(other -> other.doubts.add(doubt));
        }
        seats.add(seat);
        return seat;
    }
}
