package dgmtap.rtype;

import dgmtap.finding.Finding;
import dgmtap.simple.Check;
import dgmtap.simple.Exchange;
import java.util.List;
import java.util.Set;

/** The checks of one connection, and those that a packet needs no history for. */
final class SessionChecks implements Check {
    private final LobbyCheck lobby;
    private final StartCheck start = new StartCheck(this::noteByteOrder);
    private final GameCheck game = new GameCheck();
    private boolean isMisread;

    SessionChecks(Rooms rooms) {
        this.lobby = new LobbyCheck(rooms);
    }

    @Override
    public void take(Exchange message) {
        Exhibit packet = new Exhibit(PacketType.valueOf(message.type()), message);
        checkForm(packet);
        if (message.hasSwappedPort()) {
            noteByteOrder(
                    packet,
                    packet.suspect(RtypeRules.BYTE_ORDER, "", "uses the port of PLAYER_INFO with its bytes swapped"));
        }
        if (message.fields().has("player_id") && !isMisread) {
            if (packet.number(Part.PLAYER_ID) >= RtypeProtocol.MAX_PLAYERS
                    && packet.swapped(Part.PLAYER_ID) < RtypeProtocol.MAX_PLAYERS) {
                noteByteOrder(packet, packet.suspectOrder(Part.PLAYER_ID));
            } else {
                message.requireRange("player_id", 0, RtypeProtocol.MAX_PLAYERS - 1);
            }
        }
        lobby.take(packet);
        start.take(packet);
        if (!isMisread) {
            game.take(packet);
        }
    }

    private void noteByteOrder(Exhibit current, Finding note) {
        if (!isMisread) {
            current.exchange().report(note);
        }
        isMisread = true;
    }

    private static void checkForm(Exhibit packet) {
        PacketType type = packet.type();
        boolean isLoose = type.parts.equals(List.of(Part.DATA)) && type != PacketType.FILE_DATA;
        // The destruction that answers LEAVE_GAME may come by TCP, as that does.
        if (isLoose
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
