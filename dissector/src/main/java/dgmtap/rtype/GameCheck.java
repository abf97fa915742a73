package dgmtap.rtype;

import dgmtap.bounded.LruMap;
import dgmtap.finding.Finding;
import dgmtap.simple.Origin;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Checks that objects are created before they change, and that time stamps do not go back. */
final class GameCheck {
    private static final int MAX_OBJECTS = 65_536;

    /** The IDs that have been seen. Destroyed objects stay, since UDP may deliver a change after the destruction. */
    private final LruMap<Long, Boolean> objects = new LruMap<>(LruMap.Order.INSERTION, MAX_OBJECTS);

    private final Map<Origin, Long> timeStamps = new HashMap<>();
    /** The senders whose time stamp may go back once, because a level has ended or begun and may reset the clock. */
    private final Set<Origin> mayRestart = new HashSet<>();

    void check(CheckedPacket packet) {
        switch (packet.type()) {
            case OBJECT_CREATION, BULLET_MODIFICATION -> addObject(packet.number(PacketField.OBJECT_ID));
            case OBJECT_MODIFICATION, OBJECT_DESTRUCTION -> requireKnownObject(packet, PacketField.OBJECT_ID);
            case MOVED -> requireKnownObject(packet, PacketField.PLAYER_ID);
            case LEVEL_OVER, GAME_OVER, START -> mayRestart.addAll(timeStamps.keySet());
            default -> {}
        }
        if (packet.exchange().origin().isDatagram() && packet.type().fields.contains(PacketField.TIME_STAMP)) {
            checkTime(packet);
        }
    }

    /** Records an object ID, and returns whether it was new. */
    private boolean addObject(long id) {
        return objects.put(id, true) == null;
    }

    private void requireKnownObject(CheckedPacket packet, PacketField id) {
        if (addObject(packet.number(id)) && packet.exchange().isTracked()) {
            packet.accuse(
                    RtypeRules.UNKNOWN_OBJECT,
                    id.fieldName(),
                    "is about object " + packet.number(id) + ", whose creation was not seen");
        }
    }

    private void checkTime(CheckedPacket packet) {
        Origin origin = packet.exchange().origin();
        long stamp = packet.number(PacketField.TIME_STAMP);
        Long before = timeStamps.put(origin, stamp);
        // The difference is taken in 32 bits, so that a counter may wrap around.
        boolean goesBack = before != null && (int) (stamp - before) < 0;
        if (goesBack && !mayRestart.remove(origin)) {
            Finding finding = packet.suspect(
                    RtypeRules.TIME_STAMP_ORDER,
                    "time_stamp",
                    "has the time stamp " + stamp + ", after one with " + before);
            packet.exchange()
                    .report(finding.blaming(finding.culprit() + " or the network")
                            .about(""));
        }
    }
}
