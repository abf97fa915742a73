package dgmtap.rtype;

import dgmtap.finding.Finding;
import dgmtap.simple.Exchange;
import dgmtap.stream.Endpoint;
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
    /** By server, and then by the name of the room. No room is empty. */
    private final Map<Endpoint, Map<String, Set<Seat>>> roomsByServer = new HashMap<>();

    private static final class Doubt {
        private final Finding finding;
        private int missingCount;

        Doubt(Finding finding, int missingCount) {
            this.missingCount = missingCount;
            this.finding = finding;
        }
    }

    final class Seat {
        private final Endpoint server;
        private final String room;
        private final List<Doubt> doubts = new ArrayList<>(0);

        private Seat(Endpoint server, String room) {
            this.server = server;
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
            roomsByServer.computeIfPresent(server, (any, rooms) -> {
                rooms.computeIfPresent(room, (name, seats) -> seats.remove(this) && seats.isEmpty() ? null : seats);
                return rooms.isEmpty() ? null : rooms;
            });
        }
    }

    Seat admit(Exhibit acknowledgement, String name) {
        Seat seat = new Seat(acknowledgement.exchange().server(), name);
        Map<String, Set<Seat>> rooms = roomsByServer.computeIfAbsent(seat.server, any -> new HashMap<>());
        Set<Seat> seats = rooms.getOrDefault(name, Set.of());
        if (seats.size() == RtypeProtocol.MAX_PLAYERS) {
            doubt(acknowledgement, "lets a fifth player into the room " + Sanitiser.quote(name), seats);
        } else if (seats.isEmpty() && rooms.size() == RtypeProtocol.MAX_ROOMS) {
            List<Seat> elsewhere = rooms.values().stream()
                    .map(others -> others.iterator().next())
                    .toList();
            doubt(acknowledgement, "opens an eleventh room, " + Sanitiser.quote(name), elsewhere);
        }
        rooms.computeIfAbsent(name, any -> new LinkedHashSet<>()).add(seat);
        return seat;
    }

    private static void doubt(Exhibit acknowledgement, String problem, Collection<Seat> witnesses) {
        Doubt doubt = new Doubt(acknowledgement.suspect(RtypeRules.ROOM_LIMIT, "", problem), witnesses.size());
        witnesses.stream().filter(witness -> witness.doubts.isEmpty()).forEach(witness -> witness.doubts.add(doubt));
    }
}
