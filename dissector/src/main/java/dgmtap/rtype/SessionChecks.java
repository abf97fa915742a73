package dgmtap.rtype;

import dgmtap.finding.Finding;
import dgmtap.history.MessageHistory;
import dgmtap.simple.Check;
import dgmtap.simple.Exchange;
import dgmtap.simple.Origin;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Updates the state of one connection and runs its checks. It checks each packet's header and transport itself. */
final class SessionChecks implements Check {
    private final MessageHistory<PacketType> history = new MessageHistory<>();
    private final Player player;
    private final LobbyCheck lobby;
    private final RoomCheck room;
    private final PlayerIdCheck ids;
    private final StartCheck start;
    private final GameCheck game = new GameCheck();

    /** Whether the connection seems to use the other byte order. Its objects and time stamps are then not checked. */
    private boolean hasWrongByteOrder;

    SessionChecks(PlayerRegistry registry) {
        this.player = new Player(registry);
        this.lobby = new LobbyCheck(player);
        this.room = new RoomCheck(player, registry);
        this.ids = new PlayerIdCheck(player, this::noteByteOrder);
        this.start = new StartCheck(player, this::reportSwappedSize);
    }

    @Override
    public void take(Exchange message) {
        CheckedPacket packet = new CheckedPacket(PacketType.valueOf(message.type()), message, history);
        confirmFacts(packet);
        checkForm(packet);
        if (message.hasSwappedPort()) {
            noteByteOrder(
                    packet,
                    packet.suspect(RtypeRules.BYTE_ORDER, "", "uses the port of PLAYER_INFO with its bytes swapped")
                            .citing(packet.earlier(PacketType.PLAYER_INFO)));
        }
        RequestTracker.Request request = player.requests.take(packet, player.login());
        ids.check(packet);
        lobby.check(packet, request);
        start.check(packet);
        if (!hasWrongByteOrder) {
            game.check(packet);
        }
        player.update(packet, request);
        room.check(packet, request);
        describeClient(packet, request);
        history.add(packet.type(), message.place());
    }

    private void confirmFacts(CheckedPacket packet) {
        Exchange message = packet.exchange();
        Origin origin = message.origin();
        if (!origin.isDatagram() && !message.isTracked()) {
            player.forget();
        } else if (!origin.isDatagram()) {
            player.confirm(packet.moment(), message::report);
        }
        // A client may go on sending datagrams after a GAME_OVER that the capture lacks.
        if (packet.type().isOfGame() && !(origin.isClient() && origin.isDatagram()) && message.isTracked()) {
            player.confirmGame(packet.moment(), message::report);
        }
    }

    private void describeClient(CheckedPacket packet, RequestTracker.@Nullable Request request) {
        Exchange message = packet.exchange();
        if (packet.type() == PacketType.PLAYER_INFO && player.isSubjectOf(packet)) {
            message.expectDatagrams("port");
            message.describeClient("player " + player.id());
        } else if (request != null && packet.type() == PacketType.AUTH_ACK) {
            message.nameClient(request.argument());
            message.describeClient("logged in");
        } else if (request != null && packet.type() == PacketType.JOIN_ACK) {
            message.describeClient("in room " + Sanitiser.quote(request.argument()));
        } else if (request != null && packet.type() == PacketType.LEAVE_ACK) {
            message.describeClient("logged in");
        }
    }

    private void reportSwappedSize(CheckedPacket current, CheckedPacket offer) {
        if (ids.isByteOrderKnown()) {
            current.exchange()
                    .report(offer.suspect(RtypeRules.FILE_SIZE, "file_size", offer.describeSwap(PacketField.FILE_SIZE))
                            .citing("the end of the file", current.exchange().place()));
        } else {
            noteByteOrder(current, offer.byteOrderNote(PacketField.FILE_SIZE));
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
        if (type == PacketType.EXTENSION) {
            packet.accuse(RtypeRules.EXTRA_SUB_TYPE, "sub_type", "has a sub-type that the specification does not list");
        }
        // OBJECT_DESTRUCTION may come over TCP, as the reply to a LEAVE_GAME that was sent over TCP.
        if (!type.hasLayout() || type == PacketType.ERROR || type == PacketType.OBJECT_DESTRUCTION) {
            return;
        } else if (type == PacketType.FILE_ANSWER) {
            packet.accuse(
                    RtypeRules.TABLE_FORM,
                    "transaction",
                    "does not say whether it has the file: the prose has CREATION for no, DESTRUCTION for yes");
        } else if (type != PacketType.READY_ERROR
                && packet.exchange().fields().isUnderstood()
                && packet.exchange().fields().bytes("sub_type").u8(0) != type.header()) {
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
    public void conclude(Moment lastSeen, Consumer<Finding> report) {
        player.confirm(lastSeen, report);
        lobby.conclude(report);
        ids.conclude(report);
        start.conclude(report);
        game.conclude(report);
    }

    @Override
    public void leave() {
        lobby.withdrawHeldFindings();
        player.forget();
    }
}
