package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;

import java.util.List;

/** DGMT's rules for the handshake between peers, chat, relays, signatures, keys and encryption. */
final class DgmtPeerLinkRows {
    static final List<RuleRow> ALL =
            List.of(enforced("4.1", "A challenge serves one handshake only.", "challenge-reuse"));

    private DgmtPeerLinkRows() {}
}
