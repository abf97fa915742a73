package dgmtap.dgmt.check.server;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.LobbyRules;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.Credentials;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.text.Sanitiser;

/** Whether a username or password that the server calls invalid really is. */
public final class RefusalReasonCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Request request = context.request();
        if (request == null || !context.isWellFormed() || context.client().hasSentFault()) {
            return;
        }
        String username = request.username();
        if (context.message() instanceof UserCreation creation) {
            if (creation.answer() == Answers.Registration.INVALID_PASSWORD) {
                checkPassword(checked, request, creation.answer());
            } else if (creation.answer() == Answers.Registration.INVALID_USERNAME
                    && username != null
                    && Credentials.isValidUsernameInEveryReading(username)) {
                addFinding(checked, creation.answer(), "the valid username " + Sanitiser.quote(username));
            }
        } else if (context.message() instanceof LobbyCreation creation
                && creation.answer() == Answers.Creation.INVALID_PASSWORD
                && request.message() instanceof CreateLobby create) {
            if (create.ciphertext() == null) {
                addFinding(
                        checked, creation.answer(), "a lobby without a password: check it only if has_password is set");
            } else {
                checkPassword(checked, request, creation.answer());
            }
        }
    }

    private static void checkPassword(CheckedMessage checked, Request request, Enum<?> answer) {
        String password = request.password();
        if (password != null && Credentials.isValidPasswordInEveryReading(password, checked.revision())) {
            addFinding(checked, answer, "a password that has " + Credentials.passwordRule(checked.revision()));
        }
    }

    private static void addFinding(CheckedMessage checked, Enum<?> answer, String what) {
        String message = checked.sender() + " answers " + answer + " to " + what;
        checked.addFinding(LobbyRules.WRONGLY_REFUSED, "answer", message, "another answer", answer);
    }
}
