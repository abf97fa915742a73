package dgmtap.dgmt.state.account;

import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.connection.ServerActivity;
import dgmtap.finding.Place;
import org.jspecify.annotations.Nullable;

/**
 * What a server's answers on one connection showed about a user account.
 *
 * @param displayName null if it is not known
 * @param password null if it is not known
 * @param isCreationSeen whether this connection created the account, rather than only used it
 * @param since the first answer on this connection that showed the account to exist
 * @param link the server's activity on that connection, which tells whether the server has restarted since
 */
public record Account(
        String username,
        @Nullable String displayName,
        @Nullable String password,
        boolean isCreationSeen,
        Place since,
        ServerActivity link) {

    /** Whether the account certainly existed when the server took this request. */
    public boolean precedes(Request request, ServerActivity requestLink) {
        return link == requestLink || request.moment().isLaterThan(since.moment(), ServerActivity.MAX_LAG);
    }
}
