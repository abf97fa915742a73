package dgmtap.dgmt.check.server;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import org.jspecify.annotations.Nullable;

/** Whether the server granted a request that the client's state does not allow. */
public final class PreconditionCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Request request = context.request();
        Client client = context.client();
        if (request == null || context.message().isRefusal() || !context.isSpecified() || !client.isTracked()) {
            return;
        }
        MessageType type = request.message().type();
        String problem = problemOf(client, type, checked.revision());
        if (problem != null) {
            Membership membership = client.membership();
            String message = checked.sender() + " granted " + type + " from " + checked.recipient() + " " + problem;
            checked.add(checked.finding(DgmtRules.SHOULD_REFUSE, "type", message)
                    .comparing("a refusal, or a close", context.message().type())
                    .citing(membership == null ? null : membership.entry()));
        }
    }

    private static @Nullable String problemOf(Client client, MessageType request, Revision revision) {
        if (request == MessageType.HELLO_FROM_CLIENT) {
            return null;
        } else if (!client.isHelloAccepted() && !client.expected().awaits(MessageType.HELLO_FROM_SERVER)) {
            return "before a successful hello";
        } else if (request == MessageType.CREATE_USER || request == MessageType.LOGIN) {
            return null;
        } else if (!client.isLoggedIn() && !client.expected().awaits(MessageType.LOGIN_REPLY)) {
            return "before a successful LOGIN";
        }
        Membership membership = client.membership();
        boolean entersLobby = request == MessageType.CREATE_LOBBY || request == MessageType.JOIN_LOBBY;
        return entersLobby && membership != null && !membership.isLeaving() && !revision.isLegacy()
                ? "while it is in " + membership.lobby().title()
                : null;
    }
}
