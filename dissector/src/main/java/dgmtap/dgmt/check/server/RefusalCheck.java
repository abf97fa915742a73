package dgmtap.dgmt.check.server;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Credentials;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.text.Sanitiser;

/** Whether a request that the server granted was one that it had to refuse. */
public final class RefusalCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Request request = context.request();
        if (request == null
                || context.message().isRefusal()
                || !context.isSpecified()
                || context.client().hasSentFault()) {
            return;
        }
        Secrets secrets = request.secrets();
        Revision revision = checked.revision();
        if (request.message() instanceof CreateUser user && (!revision.isLegacy() || secrets != null)) {
            String username = secrets != null && revision.isLegacy() ? secrets.username() : user.username();
            String email = secrets != null && revision.isLegacy() ? secrets.email() : user.email();
            if (!Credentials.isValidUsername(username, revision)) {
                String what = "the username " + Sanitiser.quote(username) + "; one starts with a letter, and goes on"
                        + " with letters, digits, _ . and -";
                addFinding(checked, what, Answers.Registration.INVALID_USERNAME);
            } else if (Bytes.utf8(email).size() > Credentials.MAX_EMAIL_BYTES) {
                addFinding(checked, "an email address of over 320 bytes", Answers.Registration.INVALID_EMAIL);
            }
        }
        if (request.message() instanceof CreateLobby lobby && lobby.maxPlayers() == 0 && !revision.isLegacy()) {
            addFinding(checked, "a lobby for 0 players", Answers.Creation.INVALID_PLAYER_COUNT);
        }
        if (secrets != null
                && !(request.message() instanceof Login)
                && !Credentials.isValidPassword(secrets.password(), revision)) {
            String what = "a password that lacks " + Credentials.passwordRule(revision);
            addFinding(checked, what, Answers.Registration.INVALID_PASSWORD);
        }
    }

    private static void addFinding(CheckedMessage reply, String what, Enum<?> expected) {
        reply.add(reply.finding(DgmtRules.SHOULD_REFUSE, "answer", reply.sender() + " accepted " + what)
                .about(expected.name())
                .comparing(expected, "SUCCESS"));
    }
}
