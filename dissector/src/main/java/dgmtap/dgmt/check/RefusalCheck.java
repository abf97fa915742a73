package dgmtap.dgmt.check;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Credentials;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.text.Sanitiser;

/** Whether a request that the server granted was one that it had to refuse. */
final class RefusalCheck {
    private RefusalCheck() {}

    static void check(Exhibit reply, Request request) {
        Secrets secrets = request.secrets;
        Revision revision = reply.revision();
        if (request.message instanceof CreateUser user && (!revision.isLegacy() || secrets != null)) {
            String username = secrets != null && revision.isLegacy() ? secrets.username() : user.username();
            String email = secrets != null && revision.isLegacy() ? secrets.email() : user.email();
            if (!Credentials.isValidUsername(username, revision)) {
                String what = "the username " + Sanitiser.quote(username) + "; one starts with a letter, and goes on"
                        + " with letters, digits, _ . and -";
                accuse(reply, what, Answers.Registration.INVALID_USERNAME);
            } else if (Bytes.utf8(email).size() > Credentials.MAX_EMAIL_BYTES) {
                accuse(reply, "an email address of over 320 bytes", Answers.Registration.INVALID_EMAIL);
            }
        }
        if (request.message instanceof CreateLobby lobby && lobby.maxPlayers() == 0 && !revision.isLegacy()) {
            accuse(reply, "a lobby for 0 players", Answers.Creation.INVALID_PLAYER_COUNT);
        }
        if (secrets != null
                && !(request.message instanceof Login)
                && !Credentials.isValidPassword(secrets.password(), revision)) {
            String what = "a password that lacks " + Credentials.passwordRule(revision);
            accuse(reply, what, Answers.Registration.INVALID_PASSWORD);
        }
    }

    private static void accuse(Exhibit reply, String what, Enum<?> due) {
        reply.add(reply.finding(DgmtRules.SHOULD_REFUSE, "answer", reply.sender() + " accepted " + what)
                .about(due.name())
                .comparing(due, "SUCCESS"));
    }
}
