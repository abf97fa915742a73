package dgmtap.reference.rtype;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.reference.simple.SimpleLink;
import dgmtap.rtype.PacketType;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The server's side of one connection. */
final class Visitor implements SimpleLink.Receiver {
    final SimpleLink link;
    /** Empty until it has logged in. */
    String login = "";

    @Nullable
    Squadron room;

    boolean isReady;
    boolean asksToStart;
    int playerId;
    int udpPort;

    private final Hangar hangar;
    /** Those still to be offered or answered, once the offers have begun. */
    private @Nullable Deque<String> files;

    Visitor(Hangar hangar) {
        this.hangar = hangar;
        this.link = new SimpleLink(hangar.game.protocol, Origin.CLIENT, this);
    }

    void send(PacketType type, Object... values) {
        link.send(hangar.game.packet(type, values));
    }

    @Override
    public void opened() {
        if (hangar.visitors.size() < Hangar.MAX_VISITORS) {
            hangar.visitors.add(this);
        } else {
            link.close();
        }
    }

    @Override
    public void take(Reading packet) {
        PacketType type = packet.isUnderstood() ? PacketType.valueOf(packet.type()) : PacketType.ERROR;
        if (type == PacketType.DISCONNECT) {
            link.ended("it disconnected");
        } else if (type == PacketType.AUTH) {
            logIn(packet.text("login"));
        } else if (type == PacketType.ERROR || (login.isEmpty() && type != PacketType.ALIVE)) {
            send(PacketType.ERROR, type == PacketType.ERROR ? "That packet is not valid." : "Log in first.");
        } else {
            serve(type, packet);
        }
    }

    private void logIn(String wanted) {
        if (!RtypeProtocol.VALID_LOGIN.matcher(wanted).matches()) {
            send(PacketType.AUTH_ERROR, "The login you sent is not in the good format.");
        } else if (!login.isEmpty() || hangar.visitors.stream().anyMatch(other -> other.login.equals(wanted))) {
            send(PacketType.AUTH_ERROR, login.isEmpty() ? "That login is taken." : "You have logged in already.");
        } else {
            login = wanted;
            hangar.log.accept(login + " logged in from " + link.remote());
            send(PacketType.AUTH_ACK);
        }
    }

    private void serve(PacketType type, Reading packet) {
        Squadron named = packet.has("room") ? hangar.rooms.get(packet.text("room")) : null;
        switch (type) {
            case ROOMS -> send(PacketType.ROOMS_REPLY, List.copyOf(hangar.rooms.keySet()));
            case PLAYERS ->
                send(
                        named == null ? PacketType.PLAYERS_ERROR : PacketType.PLAYERS_REPLY,
                        named == null ? "This room doesn't exists." : named.logins());
            case JOIN ->
                answer(
                        named == null
                                ? "Not an existing room."
                                : room != null ? "Leave your room first." : named.admit(this),
                        PacketType.JOIN_ACK,
                        PacketType.JOIN_ERROR);
            case LEAVE -> leave(named);
            case READY -> {
                if (room == null || room.isBusy()) {
                    send(PacketType.READY_ERROR, room == null ? "You are not in a room." : "Too late to be un-ready.");
                } else {
                    room.toggleReady(this);
                }
            }
            case FILE_WANTED, FILE_ANSWER, FILE_PRESENT -> answered(type != PacketType.FILE_PRESENT);
            case START -> {
                if (room != null && files != null && files.isEmpty()) {
                    files = null;
                    asksToStart = true;
                    room.review();
                }
            }
            case LEAVE_GAME -> leaveRoom();
            default -> {}
        }
    }

    private void answer(@Nullable String refusal, PacketType acknowledgement, PacketType error) {
        send(refusal == null ? acknowledgement : error, requireNonNullElse(refusal, ""));
    }

    private void leave(@Nullable Squadron named) {
        String refusal = named == null
                ? "Not an existing room."
                : named != room
                        ? "You're not currently in a room."
                        : named.isBusy() ? "The room is currently in game." : null;
        answer(refusal, PacketType.LEAVE_ACK, PacketType.LEAVE_ERROR);
        if (refusal == null) {
            leaveRoom();
        }
    }

    void leaveRoom() {
        Squadron left = room;
        room = null;
        files = null;
        isReady = false;
        asksToStart = false;
        if (left != null) {
            left.remove(this);
        }
    }

    void offerFiles() {
        files = new ArrayDeque<>(hangar.files.keySet());
        offerNext(files);
    }

    private void offerNext(Deque<String> rest) {
        if (rest.isEmpty()) {
            send(PacketType.FILES_END);
        } else {
            send(
                    PacketType.FILE_OFFER,
                    requireNonNull(hangar.files.get(rest.getFirst())).size(),
                    rest.getFirst());
        }
    }

    private void answered(boolean isWanted) {
        if (files == null || files.isEmpty()) {
            return;
        }
        Bytes content = requireNonNull(hangar.files.get(files.remove()));
        if (isWanted) {
            for (int at = 0; at < content.size(); at += PacketType.MAX_DATA_BYTES) {
                send(PacketType.FILE_DATA, content.from(at).first(PacketType.MAX_DATA_BYTES));
            }
            send(PacketType.FILE_END);
        }
        offerNext(files);
    }

    @Override
    public void lost(String reason) {
        leaveRoom();
        hangar.visitors.remove(this);
        hangar.log.accept((login.isEmpty() ? link.remote().toString() : login) + " has gone: " + reason);
    }
}
