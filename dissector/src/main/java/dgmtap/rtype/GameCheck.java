package dgmtap.rtype;

import dgmtap.bounded.LruMap;
import dgmtap.finding.Finding;
import dgmtap.simple.Origin;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Objects are created before they change, and time stamps do not go back. */
final class GameCheck {
    private static final int MAX_OBJECTS = 65_536;

    /** Destroyed ones stay, since a change may be overtaken. */
    private final LruMap<Long, Boolean> objects = new LruMap<>(LruMap.Order.INSERTION, MAX_OBJECTS);

    private final Map<Origin, Long> timeStamps = new HashMap<>();
    /** A new level may start its clock again, and its first datagram may overtake the end of the last. */
    private final Set<Origin> mayRestart = new HashSet<>();

    void take(Exhibit packet) {
        switch (packet.type()) {
            case OBJECT_CREATION, BULLET_MODIFICATION -> learn(packet.number(Part.OBJECT_ID));
            case OBJECT_MODIFICATION, OBJECT_DESTRUCTION -> require(packet, Part.OBJECT_ID);
            case MOVED -> require(packet, Part.PLAYER_ID);
            case LEVEL_OVER, GAME_OVER, START -> mayRestart.addAll(timeStamps.keySet());
            default -> {}
        }
        if (packet.exchange().origin().isDatagram() && packet.type().parts.contains(Part.TIME_STAMP)) {
            checkTime(packet);
        }
    }

    private boolean learn(long id) {
        return objects.put(id, true) == null;
    }

    private void require(Exhibit packet, Part id) {
        if (learn(packet.number(id)) && packet.exchange().isTracked()) {
            packet.accuse(
                    RtypeRules.UNKNOWN_OBJECT,
                    id.fieldName(),
                    "is about object " + packet.number(id) + ", whose creation was not seen");
        }
    }

    private void checkTime(Exhibit packet) {
        Origin origin = packet.exchange().origin();
        long stamp = packet.number(Part.TIME_STAMP);
        Long before = timeStamps.put(origin, stamp);
        // As ints, so that a counter may wrap.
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
