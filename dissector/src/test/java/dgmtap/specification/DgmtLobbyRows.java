package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;

import java.util.List;

/** DGMT's rules for the hello, accounts, lobbies and the server's notices. */
final class DgmtLobbyRows {
    static final List<RuleRow> ALL =
            List.of(enforced("3.7", "The server admits nobody to a full lobby.", "wrongly-admitted"));

    private DgmtLobbyRows() {}
}
