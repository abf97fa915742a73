package dgmtap.rtype;

import dgmtap.bounded.LruMap;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.simple.Origin;
import dgmtap.text.Sanitiser;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Checks that objects have IDs of their own and are created before they change, and notes time stamps that go back. */
final class GameCheck {
    private static final int MAX_OBJECTS = 65_536;
    private static final int MAX_LIVE_OBJECTS = 1024;

    /** The IDs that have been seen. Destroyed objects stay, since UDP may deliver a change after the destruction. */
    private final LruMap<Long, Boolean> objects = new LruMap<>(LruMap.Order.INSERTION, MAX_OBJECTS);

    private final Map<Origin, Stamp> timeStamps = new HashMap<>();
    /** The objects that have been created and not destroyed, by ID. */
    private final LruMap<Long, Creation> liveObjects = new LruMap<>(LruMap.Order.INSERTION, MAX_LIVE_OBJECTS);

    /** By object ID. A destruction, or the end of a level, may have been overtaken by the next use of the ID. */
    private final HeldFindings<Long> heldFindings = new HeldFindings<>();

    /** Whether a level has ended. A late datagram of one level then cannot be told from one of the next. */
    private boolean hasLevelEnded;

    /** The senders whose time stamp may go back once, because a level has ended or begun and may reset the clock. */
    private final Set<Origin> mayRestart = new HashSet<>();

    private record Creation(long timeStamp, String fileName, Place place) {}

    private record Stamp(long value, Place place) {}

    void check(CheckedPacket packet) {
        checkUniqueness(packet);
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

    void conclude(Consumer<Finding> report) {
        heldFindings.reportAll(report);
    }

    private void checkUniqueness(CheckedPacket packet) {
        switch (packet.type()) {
            case OBJECT_CREATION -> checkCreation(packet);
            case BULLET_MODIFICATION -> {
                long id = packet.number(PacketField.OBJECT_ID);
                if (id < RtypeProtocol.MAX_PLAYERS) {
                    packet.accuse(
                            RtypeRules.OBJECT_ID,
                            "object_id",
                            "gives a bullet the ID " + id + ", which is reserved for a player");
                }
            }
            case OBJECT_DESTRUCTION -> {
                liveObjects.remove(packet.number(PacketField.OBJECT_ID));
                heldFindings.withdraw(packet.number(PacketField.OBJECT_ID));
            }
            case LEVEL_OVER, LEAVE_GAME, JOIN -> {
                hasLevelEnded |= !objects.isEmpty();
                heldFindings.withdrawAll();
            }
            case GAME_OVER -> hasLevelEnded = true;
            default -> {}
        }
        heldFindings.reportOverdue(packet);
    }

    /**
     * A creation may be sent again in case it was lost, so only one with another file name is a second object. One with
     * an earlier time stamp may be of the next level.
     */
    private void checkCreation(CheckedPacket creation) {
        long id = creation.number(PacketField.OBJECT_ID);
        String name = creation.text(PacketField.FILE_NAME);
        long stamp = creation.number(PacketField.TIME_STAMP);
        Creation earlier = liveObjects.put(
                id, new Creation(stamp, name, creation.exchange().place()));
        if (earlier != null
                && !earlier.fileName.equals(name)
                && stamp >= earlier.timeStamp
                && !hasLevelEnded
                && creation.exchange().isTracked()) {
            heldFindings.hold(
                    id,
                    creation.suspect(
                                    RtypeRules.OBJECT_ID,
                                    "object_id",
                                    "gives " + Sanitiser.quote(name) + " the ID " + id + ", which "
                                            + Sanitiser.quote(earlier.fileName) + " has")
                            .citing("the object that has the ID", earlier.place));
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
        Stamp before = timeStamps.put(origin, new Stamp(stamp, packet.exchange().place()));
        // The difference is taken in 32 bits, so that a counter may wrap around.
        if (before != null && (int) (stamp - before.value) < 0 && !mayRestart.remove(origin)) {
            Finding finding = packet.suspect(
                    RtypeRules.TIME_STAMP_ORDER,
                    "time_stamp",
                    "has the time stamp " + stamp + ", after one with " + before.value);
            packet.exchange().report(finding.about("").citing("the datagram before", before.place));
        }
    }
}
