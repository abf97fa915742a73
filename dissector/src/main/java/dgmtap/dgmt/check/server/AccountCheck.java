package dgmtap.dgmt.check.server;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.LobbyRules;
import dgmtap.dgmt.state.account.Account;
import dgmtap.dgmt.state.account.AccountRegistry;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.finding.Finding;
import dgmtap.text.Sanitiser;
import org.jspecify.annotations.Nullable;

/** Whether the answers to CREATE_USER and LOGIN agree with the server's earlier answers about the same account. */
public final class AccountCheck implements ServerMessageCheck {
    private final AccountRegistry accounts;

    public AccountCheck(AccountRegistry accounts) {
        this.accounts = accounts;
    }

    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Client client = context.client();
        Request request = context.request();
        Account account = accounts.find(client, request);
        if (account == null || request == null || !context.isWellFormed() || client.hasSentFault()) {
            return;
        }
        boolean existed = account.precedes(request, client.serverActivity());
        Finding finding = null;
        if (context.message() instanceof LoginReply reply) {
            finding = reply.isRefusal()
                    ? checkRefusal(checked, reply, request, account, existed)
                    : checkSuccess(checked, reply, request, account);
        } else if (!context.message().isRefusal() && (existed || account.isCreationSeen())) {
            // Of two creations, one is wrong whichever came first.
            String message = checked.sender() + " created " + describe(account) + " again";
            finding = checked.finding(DgmtRules.SHOULD_REFUSE, "answer", message)
                    .about(Answers.Registration.USERNAME_EXISTS.name())
                    .comparing(Answers.Registration.USERNAME_EXISTS, Answers.Registration.SUCCESS);
        }
        if (finding == null) {
            return;
        }
        Finding linked = finding.citing(
                account.isCreationSeen() ? "the account's creation" : "the account's earlier use", account.since());
        if (account.link().overlaps(client.serverActivity())) {
            checked.add(linked);
        } else {
            account.link().hold(checked.citingRequest(linked));
        }
    }

    private static @Nullable Finding checkRefusal(
            CheckedMessage checked, LoginReply reply, Request request, Account account, boolean existed) {
        String password = request.password();
        String start = checked.sender() + " answers " + reply.answer();
        if (existed && reply.answer() == Answers.Authentication.UNKNOWN_USERNAME) {
            return checked.finding(LobbyRules.WRONGLY_REFUSED, "answer", start + " for " + describe(account))
                    .comparing("SUCCESS or BAD_PASSWORD", reply.answer());
        } else if (existed
                && reply.answer() == Answers.Authentication.BAD_PASSWORD
                && password != null
                && password.equals(account.password())) {
            String message = start + " to the right password of " + describe(account);
            return checked.finding(LobbyRules.WRONGLY_REFUSED, "answer", message)
                    .comparing(Answers.Authentication.SUCCESS, reply.answer());
        }
        return null;
    }

    private static @Nullable Finding checkSuccess(
            CheckedMessage checked, LoginReply reply, Request request, Account account) {
        String password = request.password();
        String displayName = account.displayName();
        if (password != null && account.password() != null && !password.equals(account.password())) {
            String message =
                    checked.sender() + " accepted a login with another password than that of " + describe(account);
            return checked.finding(LobbyRules.WRONG_LOGIN, "answer", message)
                    .comparing(Answers.Authentication.BAD_PASSWORD, reply.answer());
        } else if (reply.answer() == Answers.Authentication.SUCCESS
                && displayName != null
                && !displayName.isEmpty()
                && !displayName.equals(reply.displayName())) {
            String message = checked.title() + " gives the display name " + Sanitiser.quote(reply.displayName())
                    + " instead of " + Sanitiser.quote(displayName) + " to " + describe(account)
                    + (reply.displayName().equals(account.username()) ? ": that is the username" : "");
            return checked.finding(LobbyRules.WRONG_LOGIN, "display_name", message)
                    .comparing(displayName, reply.displayName());
        }
        return null;
    }

    private static String describe(Account account) {
        return "the user " + Sanitiser.quote(account.username()) + " ("
                + (account.isCreationSeen() ? "created in" : "known from") + " "
                + account.since().moment().packetName() + ")";
    }
}
