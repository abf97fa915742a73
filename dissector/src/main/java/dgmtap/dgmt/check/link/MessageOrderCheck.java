package dgmtap.dgmt.check.link;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Evidence;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * Whether the client's state allows a message on a server link. A problem is a text that completes "X from Y
 * comes ...", or null if the message is allowed.
 */
public final class MessageOrderCheck {
    private MessageOrderCheck() {}

    /** Requests may be sent back to back, so one that is still unanswered is taken to succeed. */
    public static @Nullable String problemOfClientMessage(
            Client client, MessageType type, Revision revision, Moment moment) {
        if (type == MessageType.HELLO_FROM_CLIENT) {
            return client.hasSentHello() && client.isHelloAccepted() ? "after a hello has already succeeded" : null;
        } else if (!client.isHelloAccepted() && !client.expected().awaits(MessageType.HELLO_FROM_SERVER)) {
            return "before a successful hello";
        } else if (type == MessageType.CREATE_USER || type == MessageType.LOGIN || type == MessageType.KEEP_ALIVE) {
            return null;
        } else if (!client.isLoggedIn() && !client.expected().awaits(MessageType.LOGIN_REPLY)) {
            return "before a successful LOGIN";
        }
        Membership membership = client.membership();
        return switch (type) {
            case GET_LOBBY_LIST -> null;
            case CREATE_LOBBY, JOIN_LOBBY ->
                membership == null || client.hasAskedToLeave() || revision.isLegacy()
                        ? null
                        : "while it is in " + membership.lobby().title() + "; send LEAVE_LOBBY first";
            default -> {
                if (membership != null) {
                    yield problemInLobby(client, membership, type);
                }
                boolean commands = type == MessageType.START_GAME || type == MessageType.KICK_USER_FROM_LOBBY;
                yield client.isEnteringOrLeavingLobby(moment) || (commands && client.created() != null)
                        ? null
                        : "outside a lobby";
            }
        };
    }

    private static @Nullable String problemInLobby(Client client, Membership membership, MessageType type) {
        Member creator = membership.lobby().creator();
        return switch (type) {
            // The specification does not say who commands a lobby once its creator has left.
            case START_GAME, KICK_USER_FROM_LOBBY ->
                creator == null || creator == membership.own() || !creator.isPresent() || client.created() != null
                        ? null
                        : "from a member; only the creator, " + creator.name() + ", may send it";
            case LOADED_GAME -> membership.mayAnswerLoadGame() ? null : "without a LOAD_GAME to answer";
            case GIVE_NEW_PIECES, GAME_END ->
                membership.phase() == Membership.Phase.WAITING ? "before any game was loaded" : null;
            default -> null;
        };
    }

    /** Call it before the message is paired with its request. */
    public static @Nullable String problemOfServerMessage(Client client, MessageType type, Moment moment) {
        Membership membership = client.membership();
        if (Request.isReply(type)) {
            // A server may tell the whole lobby that the game is starting: the specification does not say to whom.
            boolean announces = type == MessageType.GAME_STARTING && membership != null;
            return announces || client.expected().awaits(type) ? null : "without a request";
        } else if (type == MessageType.NEW_PIECES) {
            return null;
        } else if (membership == null) {
            return client.isEnteringOrLeavingLobby(moment) || client.created() != null
                    ? null
                    : "while " + client.name() + " is in no lobby";
        } else if (type == MessageType.BEGIN_GAME && membership.phase() == Membership.Phase.PLAYING) {
            return "a second time, with no LOAD_GAME in between";
        }
        return type == MessageType.BEGIN_GAME && membership.phase() != Membership.Phase.LOADED
                ? "without a successful LOADED_GAME from " + client.name()
                : null;
    }

    /** Adds the finding for a problem, if there is one. */
    public static void report(CheckedMessage checked, @Nullable String problem, @Nullable Evidence latestStep) {
        if (problem != null) {
            checked.add(checked.finding(CommonRules.OUT_OF_STATE, "type", checked.title() + " comes " + problem)
                    .citing(latestStep));
        }
    }

    /** Waits for the reply to a request, and reports the problem unless the server rightly refuses it. */
    public static void reportUnlessRefused(
            CheckedMessage checked, Request request, String problem, @Nullable Evidence latestStep) {
        checked.steps().atConclusion(() -> request.reply() != null, report -> {
            ServerMessage reply = request.reply();
            report(checked, reply != null && reply.isRefusal() ? null : problem, latestStep);
        });
    }
}
