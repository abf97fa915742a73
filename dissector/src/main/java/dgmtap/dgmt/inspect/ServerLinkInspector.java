package dgmtap.dgmt.inspect;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.check.link.DirectionCheck;
import dgmtap.dgmt.check.link.MessageOrderCheck;
import dgmtap.dgmt.check.link.RevisionCheck;
import dgmtap.dgmt.check.link.TimeoutCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.slip.Repair;
import dgmtap.dgmt.slip.Slip;
import dgmtap.dgmt.state.connection.ExpectedMessages;
import dgmtap.dgmt.state.connection.KeepAliveTimer;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.GameTracker;
import dgmtap.dgmt.state.key.Decryption;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbyTracker;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.protocol.FrameEvent;
import dgmtap.status.EventScope;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Drives the trackers and checks of a connection between a client and a server. */
final class ServerLinkInspector implements LinkInspector {
    private final InspectionContext context;
    private final Side clientSide;
    private final Client client;
    private final KeepAliveTimer keepAlive;
    private final GameTracker games;
    private final LobbyTracker lobbies;
    /** The end of its latest overlong silence, for which the server may drop it. */
    private @Nullable Moment wasSilentUntil;

    private @Nullable Revision announced;
    private Optional<String> unknownVersion = Optional.empty();
    private Revision likely = Revision.LATEST;
    /** The client's lobby after the latest event. */
    private @Nullable Lobby latestLobby;
    /** Whether the server has sent bytes that can leave a client waiting for the rest of a frame. */
    private boolean mayClientBeStuck;

    ServerLinkInspector(InspectionContext context, FrameEvent first, boolean fromStart) {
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
                context.registry().serverName(server),
                fromStart || type == MessageType.HELLO_FROM_CLIENT);
        this.keepAlive = new KeepAliveTimer(clientSide);
        this.games = new GameTracker(context.games(), client);
        this.lobbies = new LobbyTracker(context.registry(), client);
        this.announced = context.options().revision();
    }

    @Override
    public void inspect(DeferredSteps steps) {
        FrameEvent event = steps.event();
        boolean fromClient = event.sender() == clientSide;
        if (event.kind() == FrameEvent.Kind.GAP) {
            client.loseTrack(fromClient, event.moment());
        }
        client.unconfirmedFindings().onEvent(steps);
        client.serverActivity().onEvent(steps, fromClient);
        checkTimeouts(steps);
        switch (event.kind()) {
            case FRAME -> onFrame(steps, fromClient);
            case JUNK, UNFINISHED, CUT_OFF -> {
                String sender = fromClient ? client.name() : client.serverName();
                context.checks().onFrame.checkStrayBytes(steps, Channel.SERVER, sender);
                mayClientBeStuck |= !fromClient;
                client.loseTrack(fromClient, event.moment());
            }
            case ENDED -> lobbies.onDisconnect(steps);
            case CLOSED, RESET -> client.onClose(event.moment());
            case ALTERED, GAP -> {}
        }
    }

    /** An event with which the client leaves a lobby still belongs to that lobby. */
    @Override
    public Function<DeferredSteps, EventScope> scopeFinder() {
        Lobby before = latestLobby;
        Membership membership = client.membership();
        latestLobby = membership != null ? membership.lobby() : client.created();
        Lobby lobby = latestLobby != null ? latestLobby : before;
        EventScope scope = new EventScope(false, lobby == null ? null : lobby.number(), false);
        return steps -> scope;
    }

    private void checkTimeouts(DeferredSteps steps) {
        for (ExpectedMessages.Expectation missing : client.expected().expire(steps.event(), clientSide.other())) {
            TimeoutCheck.reportMissingMessage(steps, client, clientSide.other(), missing, context.accounts());
        }
        Moment silentSince = client.isHelloAccepted() || !client.isTracked() ? keepAlive.onEvent(steps.event()) : null;
        if (silentSince != null && !mayClientBeStuck) {
            TimeoutCheck.reportSilence(steps, clientSide, silentSince, client.name(), client.serverName());
            wasSilentUntil = steps.event().moment();
        }
    }

    private void onFrame(DeferredSteps steps, boolean fromClient) {
        Revision preferred = requireNonNullElse(announced, likely);
        CheckedMessage checked = context.checks().onFrame.decode(steps, Channel.SERVER, preferred, !isUnspecified());
        Decoded decoded = checked.outer();
        checked.name(
                fromClient ? client.name() : client.serverName(), fromClient ? client.serverName() : client.name());
        if (fromClient && decoded.message() instanceof HelloFromClient hello && !client.isHelloAccepted()) {
            onHello(checked, hello);
        } else if (decoded.isExact()) {
            likely = decoded.revision();
        }
        boolean isUnderstood = checkLayout(checked);
        DgmtMessage message = decoded.message();
        noteListener(message);
        if (message == null || !isUnderstood) {
            client.loseTrack(fromClient, checked.moment());
        } else if (DirectionCheck.check(checked, message, fromClient)) {
            if (message instanceof ServerMessage fromServer) {
                onServerMessage(checked, fromServer);
            } else {
                onClientMessage(checked, message);
            }
        }
        if (checked.hasSlip()) {
            allowForSlip(checked, fromClient);
        }
        Profiles.describe(checked, client);
    }

    /** Nothing shows what the receiver made of a frame with a slip, unless it is a request that gets a reply. */
    private void allowForSlip(CheckedMessage checked, boolean fromClient) {
        MessageType type = checked.outer().type();
        Repair repair = checked.repair();
        boolean hasOwnFields =
                repair != null && !repair.hasSlipIn(Slip.Part.FIELDS) && !repair.hasSlipIn(Slip.Part.TYPE);
        if (!fromClient || !hasOwnFields || type == null || Request.replyType(type) == null) {
            client.loseTrack(fromClient, checked.moment());
        }
        mayClientBeStuck |= !fromClient;
    }

    private void onHello(CheckedMessage checked, HelloFromClient hello) {
        Revision forced = context.options().revision();
        announced =
                forced != null ? forced : Revision.announcedAs(hello.version()).orElse(null);
        String version = Endpoint.format(hello.version());
        unknownVersion = announced == null ? Optional.of(version) : Optional.empty();
        checked.labelRevision(announced == null ? version : announced.toString());
        client.onHello(checked.asEvidence("the announced revision", "protocol_version"));
        RevisionCheck.checkHello(checked, hello);
    }

    /** Returns whether the fields can be believed. */
    private boolean checkLayout(CheckedMessage checked) {
        if (isUnspecified()) {
            context.checks().onFrame.checkUnspecified(checked, unknownVersion.orElseThrow());
            return checked.decoded().isExact();
        }
        boolean isUnderstood = context.checks().onFrame.check(checked);
        if (announced != null) {
            RevisionCheck.checkOnServerLink(
                    checked, client, announced, context.options().revision() != null);
        }
        return isUnderstood;
    }

    private void onClientMessage(CheckedMessage checked, DgmtMessage message) {
        String orderProblem = client.isTracked() && !isUnspecified()
                ? MessageOrderCheck.problemOfClientMessage(client, message.type(), checked.revision(), checked.moment())
                : null;
        if (!(message instanceof ClientMessage sent)) {
            MessageOrderCheck.report(checked, orderProblem, client.latestStep());
            return;
        }
        Decryption decryption = isUnspecified()
                ? null
                : Decryption.of(
                        sent,
                        checked.revision(),
                        client.serverKey(),
                        context.options().serverKey());
        ClientMessageContext known = new ClientMessageContext(client, sent, decryption, games.gameOf(sent));
        context.checks().onClientMessage.forEach(check -> check.check(checked, known));

        client.onClientMessage(sent, checked.hasErrorOrWarning());
        lobbies.noteIntention(checked, sent);
        Request request = new Request(
                sent, checked, decryption instanceof Decryption.Decrypted decrypted ? decrypted.secrets() : null);
        MessageType replyType = Request.replyType(sent.type());
        boolean isFaulty =
                orderProblem != null || checked.hasError() || (isUnspecified() && !(sent instanceof HelloFromClient));
        if (isFaulty) {
            // A server may close the link of a client that broke the protocol.
            client.expected().excuseAll();
        }
        if (replyType != null) {
            boolean isAnsweredAlready = sent instanceof HelloFromClient && client.isHelloAccepted();
            boolean mayBeDropped = isFaulty || checked.moment().equals(wasSilentUntil);
            // After a gap or a late start, the request may be one that the server is right to ignore. A gap before the
            // server's first captured frame even leaves no trace.
            boolean isStateUnknown = !client.isTracked();
            client.expected()
                    .expectReply(replyType, request, checked, isAnsweredAlready || mayBeDropped || isStateUnknown);
        }
        if (orderProblem != null && replyType != null) {
            MessageOrderCheck.reportUnlessRefused(checked, request, orderProblem, client.latestStep());
        } else {
            MessageOrderCheck.report(checked, orderProblem, client.latestStep());
        }
        if (!isFaulty) {
            lobbies.onClientMessage(checked, sent);
            games.onClientMessage(checked, sent);
            context.checks().onTrackedClientMessage.forEach(check -> check.check(checked, known));
        }
    }

    private void onServerMessage(CheckedMessage checked, ServerMessage message) {
        boolean isWellFormed = !isUnspecified() && !checked.hasErrorOrWarning();
        String orderProblem = client.isTracked() && !isUnspecified()
                ? MessageOrderCheck.problemOfServerMessage(client, message.type(), checked.moment())
                : null;
        MessageOrderCheck.report(checked, orderProblem, client.latestStep());
        if (orderProblem != null
                && Request.isReply(message.type())
                && client.expected().awaitsAnyReply()) {
            // It may be the awaited reply under the wrong type, and the client may take it for that.
            client.loseTrack(true, checked.moment());
        }
        Request request = client.expected().pair(message);
        if (request != null) {
            checked.setRequest(request.place());
        }
        Announcement announcement = lobbies.resolve(checked, request);
        Game game = games.resolve(checked);

        ServerMessageContext known =
                new ServerMessageContext(client, message, request, announcement, game, !isUnspecified(), isWellFormed);
        context.checks().onServerMessage.forEach(check -> check.check(checked, known));

        client.onServerMessage(message, request, checked.place());
        context.accounts().onServerMessage(client, message, request, checked.place());
        lobbies.onServerMessage(checked, request, announcement);
        games.onServerMessage(checked, request, game, checked.hasError());
    }

    private boolean isUnspecified() {
        return unknownVersion.isPresent();
    }

    private void noteListener(@Nullable DgmtMessage message) {
        int port = message instanceof JoinLobby join
                ? join.port()
                : message instanceof CreateLobby create ? create.port() : 0;
        if (port != 0 && port != client.server().port()) {
            context.registry().addListener(new Endpoint(client.address().address(), port), unknownVersion);
        }
    }
}
