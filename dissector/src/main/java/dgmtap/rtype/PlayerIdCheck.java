package dgmtap.rtype;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.overlap.Period;
import dgmtap.simple.Exchange;
import dgmtap.stream.Moment;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks that player IDs are 0 to 3 and differ within a game, and that a client acts only under its own. */
final class PlayerIdCheck {
    private final Player player;
    private final BiConsumer<CheckedPacket, Finding> onWrongByteOrder;

    /** By the ID that the client used. A PLAYER_INFO that gives it that ID may still be on its way. */
    private final HeldFindings<Long> heldFindings = new HeldFindings<>();

    /** The logins of the game that is being prepared, by their IDs. */
    private final Map<Long, String> logins = new HashMap<>();

    /** When each of the client's earlier IDs was replaced. A late datagram may still have it. */
    private final Map<Long, Moment> earlierIds = new HashMap<>();

    private long ownPort;
    private @Nullable Evidence ownInfo;

    /** {@code onWrongByteOrder} receives the note about an ID that makes sense only in the other byte order. */
    PlayerIdCheck(Player player, BiConsumer<CheckedPacket, Finding> onWrongByteOrder) {
        this.player = player;
        this.onWrongByteOrder = onWrongByteOrder;
    }

    /** Checks a packet before it is applied to the player. */
    void check(CheckedPacket packet) {
        switch (packet.type()) {
            case PLAYER_INFO -> checkInfo(packet);
            case MOVE, LEAVE_GAME -> checkOwnId(packet, PacketField.PLAYER_ID);
            case BULLET_CREATION -> checkOwnId(packet, PacketField.PARENT_ID);
            case MOVED, SCORING -> checkRange(packet);
            case JOIN_ACK, FILE_OFFER, FILES_END, START_ACK -> logins.clear();
            default -> {}
        }
        heldFindings.reportOverdue(packet);
    }

    void conclude(Consumer<Finding> report) {
        heldFindings.reportAll(report);
    }

    private static boolean isValid(long id) {
        return id >= 0 && id < RtypeProtocol.MAX_PLAYERS;
    }

    /** Whether the server has shown that it uses the byte order in which packets are read. The ID 0 cannot show it. */
    boolean isByteOrderKnown() {
        return player.id() > 0 && isValid(player.id());
    }

    private void checkRange(CheckedPacket packet) {
        long id = packet.number(PacketField.PLAYER_ID);
        if (isValid(id) || id == player.id()) {
            return;
        } else if (!isValid(packet.swapped(PacketField.PLAYER_ID))) {
            packet.exchange().requireRange("player_id", 0, RtypeProtocol.MAX_PLAYERS - 1);
        } else if (isByteOrderKnown() && !packet.exchange().origin().isClient()) {
            packet.accuse(CommonRules.OUT_OF_RANGE, "player_id", packet.describeSwap(PacketField.PLAYER_ID), ownInfo);
        } else {
            onWrongByteOrder.accept(packet, packet.byteOrderNote(PacketField.PLAYER_ID));
        }
    }

    private void checkInfo(CheckedPacket info) {
        long id = info.number(PacketField.PLAYER_ID);
        String login = info.text(PacketField.LOGIN);
        checkRange(info);
        info.exchange().requireRange("port", 1, 0xFFFF);
        String holder = isValid(id) ? logins.put(id, login) : null;
        if (holder != null && !holder.equals(login) && info.exchange().isTracked()) {
            info.accuse(
                    RtypeRules.PLAYER_ID,
                    "player_id",
                    "gives " + login + " the ID " + id + ", which " + holder + " has in the same game",
                    info.history().latest(PacketType.PLAYER_INFO, id));
        }
        info.history().add(PacketType.PLAYER_INFO, id, info.exchange().place());
        if (player.isSubjectOf(info)) {
            ownInfo = info.asEvidence("the ID that the client was given", PacketField.PLAYER_ID);
            ownPort = info.number(PacketField.PORT);
            heldFindings.withdraw(id);
            if (isValid(player.id()) || isValid(Integer.reverseBytes((int) player.id()))) {
                earlierIds.put(player.id(), info.moment());
            }
        }
    }

    /** If the announced port is used as the server's, then all clients on one host share it. */
    private boolean mayBeOfAnotherClient(Exchange message) {
        return message.origin().isDatagram() && message.client().port() != ownPort;
    }

    private void checkOwnId(CheckedPacket packet, PacketField field) {
        long id = packet.number(field);
        Moment replaced = earlierIds.get(id);
        if (id == player.id() || (replaced != null && !packet.moment().isLaterThan(replaced, Period.MAX_DELAY))) {
            return;
        } else if (player.id() < 0 || !packet.exchange().isTracked() || mayBeOfAnotherClient(packet.exchange())) {
            return;
        }
        String problem = packet.swapped(field) == player.id()
                ? packet.describeSwap(field)
                : "has the " + field.fieldName() + " " + id + ", but PLAYER_INFO gave this client the ID "
                        + player.id();
        Finding finding = packet.suspect(RtypeRules.PLAYER_ID, field.fieldName(), problem)
                .comparing(player.id(), id)
                .citing(ownInfo);
        if (packet.exchange().origin().isDatagram()) {
            heldFindings.hold(id, finding);
        } else {
            packet.exchange().report(finding);
        }
    }
}
