package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;
import static dgmtap.specification.RuleRow.unenforced;

import java.util.List;

/** DGMT's rules for the handshake between peers, chat, relays, signatures, keys and encryption. */
final class DgmtPeerLinkRows {
    static final List<RuleRow> ALL = List.of(
            enforced(
                    "2.2",
                    "The server's key is an RSA modulus and then its exponent, or X.509 in 1.1.",
                    "invalid-key",
                    "malformed",
                    "revision-mismatch"),
            enforced(
                    "2.2",
                    "A client's key is DSA's p, q, g and y in this order, or RSA as X.509 in 1.1.",
                    "invalid-key",
                    "malformed",
                    "signature-invalid"),
            enforced("3.1", "A successful hello carries the server's public key.", "invalid-key"),
            enforced(
                    "3.3, 3.4, 3.5",
                    "A password is encrypted with the server's key, by RSA-OAEP with SHA-1."
                            + " The padding shows only with `--server-key`.",
                    "undecryptable",
                    "ciphertext-encoding"),
            enforced(
                    "3.3, 3.4, 3.5",
                    "The plaintext is the bare password, or in 1.1 a record of sized fields."
                            + " It shows only with `--server-key`.",
                    "undecryptable",
                    "text-encoding"),
            enforced("3.10", "A peer closes its link to a member who has left or been kicked.", "link-not-closed"),
            unenforced(
                    "4",
                    "Peers connect to each other as soon as they join a lobby.",
                    "Section 4.5 allows a ring or a tree, and a capture need not show every link."),
            enforced(
                    "4",
                    "Of two peers, the one that joined last dials, or in 1.1 the one that joined first.",
                    "wrong-dialler"),
            unenforced(
                    "4",
                    "A peer dials the port that the server announced.",
                    "Address translation and proxies change ports, and a call to a closed port carries no message."),
            enforced("4", "The handshake comes before any other message.", "out-of-state"),
            enforced(
                    "4.1",
                    "The dialler requests, the listener accepts, and the dialler acknowledges, once each.",
                    "out-of-state"),
            enforced("4.1", "A request names the peers' lobby and the listener's peer ID.", "handshake-mismatch"),
            enforced("4.1", "A peer dials under its own peer ID.", "unknown-peer", "signature-invalid"),
            enforced("4.1", "Each challenge is a random number.", "challenge-not-random"),
            enforced("4.1", "A challenge serves one handshake only.", "challenge-reuse"),
            enforced(
                    "4.1",
                    "A peer answers the request or the acceptance that it gets, or closes the link.",
                    "no-reply"),
            unenforced(
                    "4.1",
                    "A listener accepts a request that is valid.",
                    "It may close because the server's notice of the dialler has not reached it yet."),
            enforced(
                    "4.1",
                    "The second and third step repeat the IDs and challenges of those before.",
                    "handshake-mismatch"),
            enforced("4.1", "A peer closes the link on a step with a wrong ID or challenge.", "handshake-mismatch"),
            enforced(
                    "4.1",
                    "The second and third step are signed from the lobby ID to the listener's challenge.",
                    "signature-invalid"),
            enforced(
                    "4.1", "A peer closes the link on a step with an invalid signature.", "invalid-signature-accepted"),
            enforced(
                    "4.1",
                    "In 1.1, each peer sends one hello with its own ID, and both name their lobby.",
                    "handshake-mismatch",
                    "unknown-peer",
                    "out-of-state"),
            enforced(
                    "4.1, 4.2, 4.3",
                    "A peer signs with the key that it gave the server for this membership.",
                    "signature-invalid"),
            enforced(
                    "4.1, 4.2, 4.3",
                    "A signature is made with DSA, or in 1.1 with RSASSA-PSS.",
                    "signature-invalid",
                    "signature-encoding",
                    "nonce-reuse"),
            enforced(
                    "4.2",
                    "A chat is signed over its session ID and text, or in 1.1 over its text.",
                    "signature-invalid",
                    "signature-scope"),
            unenforced(
                    "4.2",
                    "A chat is sent to each peer.",
                    "It may be relayed on links that the capture does not show."),
            enforced("4.2, 4.3", "A chat or a round carries the session ID of its lobby.", "session-id"),
            enforced("4.3", "A round is signed over all of its Round Data.", "signature-invalid"),
            enforced("4.4", "A peer sends something on each link at least every 60 s.", "keep-alive-late"),
            enforced("4.5", "Messages are relayed only between the peers of one lobby.", "unknown-peer", "session-id"),
            enforced("4.5", "From Peer ID names the peer that the message comes from.", "signature-invalid"),
            enforced(
                    "4.5",
                    "A relayed message is a whole DGMTP2P frame, as its author sent it.",
                    "malformed",
                    "signature-invalid"));

    private DgmtPeerLinkRows() {}
}
