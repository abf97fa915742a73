package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.finding.CommonRules;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a connection between a client and a server. */
final class ServerLink implements Follower {
    private final Context context;
    private final Side clientSide;
    private final Client client;
    private final SilenceCheck silence;
    private final LobbyTracker lobbies;
    private @Nullable Revision announced;
    private Optional<String> unknownVersion = Optional.empty();
    private Revision likely = Revision.LATEST;

    ServerLink(Context context, FrameEvent first, boolean fromStart) {
        this.context = context;
        MessageType type = first.kind() == FrameEvent.Kind.FRAME
                ? Codec.decodeLeniently(first.bytes(), Channel.SERVER, likely).type()
                : null;
        MessageType.Sender role =
                type == null || first.connection().openingSeen() ? MessageType.Sender.ANYONE : type.sender();
        this.clientSide = switch (role) {
            case CLIENT -> first.sender();
            case SERVER -> first.sender().other();
            default -> Side.INITIATOR;
        };
        Endpoint server = first.connection().endpoint(clientSide.other());
        this.client = new Client(
                first.connection().number(),
                first.connection().endpoint(clientSide),
                server,
                context.roster().serverName(server),
                fromStart || type == MessageType.HELLO_FROM_CLIENT);
        this.silence = new SilenceCheck(clientSide);
        this.lobbies = new LobbyTracker(context.roster(), client);
        this.announced = context.options().revision();
    }

    @Override
    public void follow(Hearing hearing) {
        FrameEvent event = hearing.event();
        boolean fromClient = event.sender() == clientSide;
        if (event.kind() == FrameEvent.Kind.GAP) {
            loseTrack(fromClient, event.moment());
        }
        client.absences.follow(hearing);
        client.due.check(hearing, client, clientSide.other());
        if (client.isGreeted || !client.isTracked) {
            silence.check(hearing, client.name, client.serverName);
        }
        switch (event.kind()) {
            case FRAME -> frame(hearing, fromClient);
            case JUNK, UNFINISHED, CUT_OFF -> {
                hearing.aside(
                        FramingCheck.explain(event, Channel.SERVER, fromClient ? client.name : client.serverName));
                loseTrack(fromClient, event.moment());
            }
            case ENDED -> lobbies.disconnect(hearing);
            case ALTERED, GAP, CLOSED, RESET -> {}
        }
    }

    private void loseTrack(boolean ofClient, Moment moment) {
        client.isTracked = false;
        client.due.excuseAll();
        Seat seat = client.seat();
        if (!ofClient) {
            client.due.forgetAll();
            if (seat != null) {
                seat.loseTrack(moment);
            }
        }
    }

    private void frame(Hearing hearing, boolean fromClient) {
        Decoded decoded =
                Codec.decodeLeniently(hearing.event().bytes(), Channel.SERVER, requireNonNullElse(announced, likely));
        Exhibit exhibit = hearing.present(decoded);
        exhibit.name(fromClient ? client.name : client.serverName, fromClient ? client.serverName : client.name);
        if (fromClient && decoded.message() instanceof HelloFromClient hello && !client.isGreeted) {
            greet(exhibit, hello);
        } else if (decoded.isExact()) {
            likely = decoded.revision();
        }
        boolean isUnderstood = checkLayout(exhibit);
        DgmtMessage message = decoded.message();
        noteListener(message);
        if (message == null || !isUnderstood) {
            loseTrack(fromClient, exhibit.moment());
        } else if (message instanceof KeepAlive && !fromClient) {
            String text = exhibit.title() + ": only clients send these, and some clients drop the link on one";
            exhibit.add(exhibit.finding(DgmtRules.SERVER_KEEP_ALIVE, "", text).blaming(null));
        } else if (fromClient == message instanceof ServerMessage) {
            String text =
                    exhibit.title() + " goes the wrong way: only a " + (fromClient ? "server" : "client") + " sends it";
            exhibit.accuse(CommonRules.OUT_OF_STATE, "type", text);
        } else if (message instanceof ServerMessage fromServer) {
            serverSays(exhibit, fromServer);
        } else {
            clientSays(exhibit, message);
        }
        Profiles.describe(exhibit, client);
    }

    private void greet(Exhibit exhibit, HelloFromClient hello) {
        Optional<Revision> known = Revision.announcedAs(hello.version());
        Revision forced = context.options().revision();
        announced = forced != null ? forced : known.orElse(null);
        String version = Endpoint.format(hello.version());
        unknownVersion = announced == null ? Optional.of(version) : Optional.empty();
        exhibit.labelRevision(announced == null ? version : announced.toString());
        if (known.isEmpty()) {
            String hint = Revision.announcedAs(hello.version().reversed())
                    .map(meant -> ": that is " + meant + " with its bytes reversed")
                    .orElse("");
            String text = exhibit.sender() + " announces version " + version + ", which has no specification" + hint;
            exhibit.accuse(DgmtRules.UNKNOWN_REVISION, "protocol_version", text, Revision.LATEST, version);
        }
    }

    private boolean isUnspecified() {
        return unknownVersion.isPresent();
    }

    /** Returns whether the fields can be believed. */
    private boolean checkLayout(Exhibit exhibit) {
        if (isUnspecified()) {
            LayoutCheck.noteGuess(exhibit, unknownVersion.orElseThrow());
            return exhibit.decoded().isExact();
        }
        boolean isUnderstood = LayoutCheck.check(exhibit);
        // A server that refuses the version can only answer in its own.
        boolean exempt = exhibit.message() instanceof HelloFromClient
                || (exhibit.message() instanceof HelloFromServer hello && hello.isRefusal());
        if (announced != null && exhibit.revision() != announced && !exempt) {
            String basis = context.options().revision() != null ? "--revision says" : client.name + " announced";
            LayoutCheck.reportMismatch(exhibit, announced, basis);
        }
        return isUnderstood;
    }

    private void noteListener(@Nullable DgmtMessage message) {
        int port = message instanceof JoinLobby join
                ? join.port()
                : message instanceof CreateLobby create ? create.port() : 0;
        if (port != 0 && port != client.server.port()) {
            context.roster().addListener(new Endpoint(client.address.address(), port), unknownVersion);
        }
    }

    private void clientSays(Exhibit exhibit, DgmtMessage message) {
        String objection = client.isTracked && !isUnspecified()
                ? StateCheck.objectToClient(client, message.type(), exhibit.revision(), exhibit.moment())
                : null;
        if (!(message instanceof ClientMessage sent)) {
            object(exhibit, objection);
            return;
        }
        Request request = new Request(
                sent,
                exhibit,
                isUnspecified()
                        ? null
                        : SecretCheck.open(exhibit, client, context.options().serverKey()));
        KeyCheck.checkSent(exhibit, sent, context.roster().keys);
        MessageType replyType = Request.replyType(sent.type());
        boolean isFaulty =
                objection != null || exhibit.hasError() || (isUnspecified() && !(sent instanceof HelloFromClient));
        if (isFaulty) {
            client.due.excuseAll();
        }
        if (replyType != null) {
            client.due.add(DueReplies.Due.replyTo(request, replyType, exhibit).excused(isFaulty));
        }
        if (objection != null && replyType != null) {
            exhibit.hearing()
                    .atConclusion(
                            () -> request.reply != null,
                            report -> object(
                                    exhibit, request.reply != null && request.reply.isRefusal() ? null : objection));
        } else {
            object(exhibit, objection);
        }
        if (!isFaulty) {
            lobbies.clientSays(exhibit, sent);
            GameTracker.clientSays(exhibit, client, sent);
        }
    }

    private void serverSays(Exhibit exhibit, ServerMessage message) {
        if (client.isTracked && !isUnspecified()) {
            object(exhibit, StateCheck.objectToServer(client, message.type(), exhibit.moment()));
        }
        Request request = Request.isReply(message.type()) ? client.due.settle(message.type()) : null;
        if (request != null) {
            request.reply = message;
            exhibit.refer("request", "type", new Mention(request.index, "type"));
            if (!message.isRefusal() && !isUnspecified()) {
                RefusalCheck.check(exhibit, request);
            }
        }
        if (message.isRefusal()) {
            // What was sent behind the refused request may have counted on it.
            client.due.excuseAll();
        }
        if (message instanceof HelloFromServer hello) {
            client.serverKey = hello.isRefusal()
                    ? null
                    : KeyCheck.serverKey(exhibit, hello, context.options().serverKey());
            client.serverKeyLabel = hello.isRefusal() ? null : hello.key().label();
        } else if (message instanceof LoginReply reply && !reply.isRefusal()) {
            logIn(reply, request);
        }
        client.isGreeted |= !message.isRefusal();
        lobbies.serverSays(exhibit, message, request);
        GameTracker.serverSays(exhibit, client, message, request);
    }

    private void logIn(LoginReply reply, @Nullable Request request) {
        client.isLoggedIn = true;
        String username = request != null && request.message instanceof Login login ? login.username() : "";
        client.name = Stream.of(reply.displayName(), username, client.name)
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElseThrow();
    }

    private static void object(Exhibit exhibit, @Nullable String objection) {
        if (objection != null) {
            exhibit.accuse(CommonRules.OUT_OF_STATE, "type", exhibit.title() + " comes " + objection);
        }
    }
}
