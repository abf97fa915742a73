package dgmtap.rtype;

import dgmtap.finding.Finding;
import dgmtap.simple.Check;
import dgmtap.simple.Exchange;
import java.util.List;
import java.util.Set;

/** Runs all checks for one connection. It checks each packet's header form, transport and byte order itself. */
final class SessionChecks implements Check {
    private final LobbyCheck lobby;
    private final StartCheck start = new StartCheck(this::noteByteOrder);
    private final GameCheck game = new GameCheck();
    /** Whether the connection seems to use the other byte order. Its numbers are then no longer checked. */
    private boolean hasWrongByteOrder;

    SessionChecks(RoomTracker rooms) {
        this.lobby = new LobbyCheck(rooms);
    }

    @Override
    public void take(Exchange message) {
        CheckedPacket packet = new CheckedPacket(PacketType.valueOf(message.type()), message);
        checkForm(packet);
        if (message.hasSwappedPort()) {
            noteByteOrder(
                    packet,
                    packet.suspect(RtypeRules.BYTE_ORDER, "", "uses the port of PLAYER_INFO with its bytes swapped"));
        }
        if (message.fields().has("player_id") && !hasWrongByteOrder) {
            if (packet.number(PacketField.PLAYER_ID) >= RtypeProtocol.MAX_PLAYERS
                    && packet.swapped(PacketField.PLAYER_ID) < RtypeProtocol.MAX_PLAYERS) {
                noteByteOrder(packet, packet.byteOrderNote(PacketField.PLAYER_ID));
            } else {
                message.requireRange("player_id", 0, RtypeProtocol.MAX_PLAYERS - 1);
            }
        }
        lobby.check(packet);
        start.check(packet);
        if (!hasWrongByteOrder) {
            game.check(packet);
        }
    }

    private void noteByteOrder(CheckedPacket current, Finding note) {
        if (!hasWrongByteOrder) {
            current.exchange().report(note);
        }
        hasWrongByteOrder = true;
    }

    private static void checkForm(CheckedPacket packet) {
        PacketType type = packet.type();
        boolean hasNoLayout = type.fields.equals(List.of(PacketField.DATA)) && type != PacketType.FILE_DATA;
        // OBJECT_DESTRUCTION may come over TCP, as the reply to a LEAVE_GAME that was sent over TCP.
        if (hasNoLayout
                || Set.of(PacketType.ERROR, PacketType.READY_ERROR, PacketType.OBJECT_DESTRUCTION)
                        .contains(type)) {
            return;
        } else if (type == PacketType.FILE_ANSWER) {
            packet.accuse(
                    RtypeRules.TABLE_FORM,
                    "transaction",
                    "does not say whether it has the file: the prose has CREATION for no, DESTRUCTION for yes");
        } else if (packet.exchange().fields().bytes("sub_type").u8(0) != type.header()) {
            packet.accuse(
                    RtypeRules.TABLE_FORM,
                    "sub_type",
                    String.format("has the table's header; the prose gives %02x", type.header()));
        }
        if (type.isDatagram() != packet.exchange().origin().isDatagram()) {
            packet.accuse(RtypeRules.WRONG_TRANSPORT, "", "belongs on " + (type.isDatagram() ? "UDP" : "TCP"));
        }
    }

    @Override
    public void leave() {
        lobby.leaveRoom();
    }
}
