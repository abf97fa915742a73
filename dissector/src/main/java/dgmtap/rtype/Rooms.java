package dgmtap.rtype;

import dgmtap.finding.Finding;
import dgmtap.simple.Exchange;
import dgmtap.text.Sanitiser;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Who is in which room, over all connections. Another connection may be held up in the capture, so a limit counts as
 * broken only once the others are seen to be there still.
 */
final class Rooms {
    private final Map<List<Object>, Set<Seat>> seatsByRoom = new HashMap<>();

    private static final class Doubt {
        private final Finding finding;
        private int missingCount;

        Doubt(Finding finding, int missingCount) {
            this.missingCount = missingCount;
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
                if (--doubt.missingCount == 0) {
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
        List<Seat> elsewhere = seatsByRoom.values().stream()
                .flatMap(others -> others.stream().limit(1))
                .filter(other -> other.room.get(0).equals(seat.room.get(0)))
                .toList();
        if (seats.size() == RtypeProtocol.MAX_PLAYERS) {
            doubt(acknowledgement, "lets a fifth player into the room " + Sanitiser.quote(name), seats);
        } else if (seats.isEmpty() && elsewhere.size() == RtypeProtocol.MAX_ROOMS) {
            doubt(acknowledgement, "opens an eleventh room, " + Sanitiser.quote(name), elsewhere);
        }
        seats.add(seat);
        return seat;
    }

    private static void doubt(Exhibit acknowledgement, String problem, Collection<Seat> witnesses) {
        Doubt doubt = new Doubt(acknowledgement.suspect(RtypeRules.ROOM_LIMIT, "", problem), witnesses.size());
        witnesses.stream().filter(witness -> witness.doubts.isEmpty()).forEach(witness -> witness.doubts.add(doubt));
    }
}
