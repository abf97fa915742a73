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

/** The R-Type server's side of one connection: the login, requests about rooms, and the file transfer. */
final class ClientSession implements SimpleLink.Receiver {
    final SimpleLink link;
    /** Empty until it has logged in. */
    String login = "";

    @Nullable
    Room room;

    boolean isReady;
    boolean hasSentStart;
    int playerId;
    int udpPort;

    private final ServerState server;
    /** The files that the client has not replied about yet; null unless a game is being prepared. */
    private @Nullable Deque<String> files;

    ClientSession(ServerState server) {
        this.server = server;
        this.link = new SimpleLink(server.programs.protocol, Origin.CLIENT, this);
    }

    void send(PacketType type, Object... values) {
        link.send(server.programs.packet(type, values));
    }

    @Override
    public void opened() {
        if (server.sessions.size() < ServerState.MAX_SESSIONS) {
            server.sessions.add(this);
        } else {
            link.close();
        }
    }

    @Override
    public void received(Reading packet) {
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
        } else if (!login.isEmpty() || server.sessions.stream().anyMatch(other -> other.login.equals(wanted))) {
            send(PacketType.AUTH_ERROR, login.isEmpty() ? "That login is taken." : "You have logged in already.");
        } else {
            login = wanted;
            server.log.accept(login + " logged in from " + link.remote());
            send(PacketType.AUTH_ACK);
        }
    }

    private void serve(PacketType type, Reading packet) {
        Room named = packet.has("room") ? server.rooms.get(packet.text("room")) : null;
        switch (type) {
            case ROOMS -> send(PacketType.ROOMS_REPLY, List.copyOf(server.rooms.keySet()));
            case PLAYERS ->
                send(
                        named == null ? PacketType.PLAYERS_ERROR : PacketType.PLAYERS_REPLY,
                        named == null ? "This room doesn't exists." : named.logins());
            case JOIN ->
                reply(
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
            case FILE_WANTED, FILE_ANSWER, FILE_PRESENT -> handleFileReply(type != PacketType.FILE_PRESENT);
            case START -> {
                if (room != null && files != null && files.isEmpty()) {
                    files = null;
                    hasSentStart = true;
                    room.advance();
                }
            }
            case LEAVE_GAME -> leaveRoom();
            default -> {}
        }
    }

    private void reply(@Nullable String refusal, PacketType acknowledgement, PacketType error) {
        send(refusal == null ? acknowledgement : error, requireNonNullElse(refusal, ""));
    }

    private void leave(@Nullable Room named) {
        String refusal = named == null
                ? "Not an existing room."
                : named != room
                        ? "You're not currently in a room."
                        : named.isBusy() ? "The room is currently in game." : null;
        reply(refusal, PacketType.LEAVE_ACK, PacketType.LEAVE_ERROR);
        if (refusal == null) {
            leaveRoom();
        }
    }

    void leaveRoom() {
        Room left = room;
        room = null;
        files = null;
        isReady = false;
        hasSentStart = false;
        if (left != null) {
            left.remove(this);
        }
    }

    void offerFiles() {
        files = new ArrayDeque<>(server.files.keySet());
        offerNext(files);
    }

    private void offerNext(Deque<String> rest) {
        if (rest.isEmpty()) {
            send(PacketType.FILES_END);
        } else {
            send(
                    PacketType.FILE_OFFER,
                    requireNonNull(server.files.get(rest.getFirst())).size(),
                    rest.getFirst());
        }
    }

    private void handleFileReply(boolean isWanted) {
        if (files == null || files.isEmpty()) {
            return;
        }
        Bytes content = requireNonNull(server.files.get(files.remove()));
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
        server.sessions.remove(this);
        server.log.accept((login.isEmpty() ? link.remote().toString() : login) + " has gone: " + reason);
    }
}
