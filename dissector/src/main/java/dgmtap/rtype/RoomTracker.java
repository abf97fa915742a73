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
 * Tracks who is in which room, across all connections, and checks the limits on rooms and players.
 *
 * <p>Reassembly may be holding back another player's LEAVE. So a join over the limit is reported only after each of the
 * other players has sent a later packet while still in its room.
 */
final class RoomTracker {
    /** By server, and then by the name of the room. No room is empty. */
    private final Map<Endpoint, Map<String, Set<Membership>>> roomsByServer = new HashMap<>();

    /** A finding that is reported once enough other members have confirmed that they were still in their rooms. */
    private static final class UnconfirmedFinding {
        private final Finding finding;
        private int missingConfirmations;

        UnconfirmedFinding(Finding finding, int missingConfirmations) {
            this.missingConfirmations = missingConfirmations;
            this.finding = finding;
        }
    }

    /** One player's presence in one room. */
    final class Membership {
        private final Endpoint server;
        private final String room;
        private final List<UnconfirmedFinding> unconfirmedFindings = new ArrayList<>(0);

        private Membership(Endpoint server, String room) {
            this.server = server;
            this.room = room;
        }

        /** Takes a packet that shows that this player is still in the room, and reports the findings that it proves. */
        void confirm(Exchange message) {
            List<UnconfirmedFinding> older = unconfirmedFindings.stream()
                    .filter(unconfirmed -> unconfirmed.finding.place().moment().packet() < message.packet())
                    .toList();
            unconfirmedFindings.removeAll(older);
            for (UnconfirmedFinding unconfirmed : older) {
                if (--unconfirmed.missingConfirmations == 0) {
                    message.report(unconfirmed.finding);
                }
            }
        }

        void leave() {
            roomsByServer.computeIfPresent(server, (any, rooms) -> {
                rooms.computeIfPresent(
                        room, (name, members) -> members.remove(this) && members.isEmpty() ? null : members);
                return rooms.isEmpty() ? null : rooms;
            });
        }
    }

    /** Adds a player to a room, after the server has acknowledged the JOIN. */
    Membership join(CheckedPacket acknowledgement, String name) {
        Membership membership = new Membership(acknowledgement.exchange().server(), name);
        Map<String, Set<Membership>> rooms = roomsByServer.computeIfAbsent(membership.server, any -> new HashMap<>());
        Set<Membership> members = rooms.getOrDefault(name, Set.of());
        if (members.size() == RtypeProtocol.MAX_PLAYERS) {
            reportWhenConfirmed(acknowledgement, "lets a fifth player into the room " + Sanitiser.quote(name), members);
        } else if (members.isEmpty() && rooms.size() == RtypeProtocol.MAX_ROOMS) {
            List<Membership> elsewhere = rooms.values().stream()
                    .map(occupants -> occupants.iterator().next())
                    .toList();
            reportWhenConfirmed(acknowledgement, "opens an eleventh room, " + Sanitiser.quote(name), elsewhere);
        }
        rooms.computeIfAbsent(name, any -> new LinkedHashSet<>()).add(membership);
        return membership;
    }

    private static void reportWhenConfirmed(
            CheckedPacket acknowledgement, String problem, Collection<Membership> others) {
        UnconfirmedFinding unconfirmed =
                new UnconfirmedFinding(acknowledgement.suspect(RtypeRules.ROOM_LIMIT, "", problem), others.size());
        others.stream()
                .filter(other -> other.unconfirmedFindings.isEmpty())
                .forEach(other -> other.unconfirmedFindings.add(unconfirmed));
    }
}
