package dgmtap.dgmt.check.lobby;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import org.jspecify.annotations.Nullable;

/** Whether the server describes members as they described themselves. */
public final class MemberDescriptionCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Announcement announcement = context.announcement();
        if (announcement == null) {
            return;
        }
        for (Announcement.Entry entry : announcement.members()) {
            Member member = entry.member();
            // The notice to others can come just before the joiner's own reply, which ties it to its request.
            checked.steps()
                    .atConclusion(
                            () -> member.membership() != null || !member.lobby().mayGainMembers(),
                            report -> compare(checked, context, entry));
        }
    }

    private static void compare(CheckedMessage checked, ServerMessageContext context, Announcement.Entry entry) {
        Membership subject = entry.member().membership();
        if (subject == null) {
            return;
        }
        PeerInfo announced = entry.announced();
        PeerInfo own = entry.member().info();
        String path = entry.path();
        String start = checked.title() + " gives " + own.displayName();
        if (announced.peerId() != own.peerId()) {
            String message = start + " peer ID " + announced.peerId() + ", but " + own.displayName() + " was given "
                    + own.peerId();
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    path + "peer_id",
                    message,
                    own.peerId(),
                    announced.peerId(),
                    subject.entry());
        }
        if (!announced.key().equals(own.key())) {
            String message = start + " a key that is not the one that " + own.displayName() + " sent";
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    path + "public_key",
                    message,
                    own.key().label(),
                    announced.key().label(),
                    subject.entryRequest());
        }
        String name = subject.client().displayName();
        if (name != null && context.isWellFormed() && !announced.displayName().equals(name)) {
            String message = start + " the name " + Sanitiser.quote(announced.displayName())
                    + (announced.displayName().equals(subject.client().username())
                            ? ": that is the username, not the display name"
                            : "");
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    path + "display_name",
                    message,
                    name,
                    announced.displayName(),
                    subject.client().nameSource());
        }
        Endpoint given = announced.endpoint();
        Endpoint real = own.endpoint();
        String portProblem = portProblem(given, real, subject.client());
        if (portProblem != null) {
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    path + "port",
                    start + portProblem,
                    real.port(),
                    given.port(),
                    subject.entryRequest());
        }
        String addressProblem = addressProblem(given, subject.client(), context.client());
        if (addressProblem != null) {
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    path + "ip_address",
                    start + addressProblem,
                    real.host(),
                    given.host(),
                    subject.entryRequest());
        }
    }

    /**
     * A proxy puts its own port in the place of the client's, so another port is wrong only where none can be at work.
     */
    private static @Nullable String portProblem(Endpoint given, Endpoint real, Client subject) {
        boolean excludesProxy = given.address().equals(real.address())
                && !real.isLoopback()
                && !real.address().equals(subject.server().address());
        if (given.port() == real.port()) {
            return null;
        } else if (given.port() == Character.reverseBytes((char) real.port())) {
            return "'s port with its bytes reversed: %d is 0x%04X and not 0x%04X, so write it big-endian"
                    .formatted(real.port(), real.port(), given.port());
        } else if (given.port() == subject.address().port()) {
            return " the port " + given.port() + ", from which it connected: announce the port that it named, "
                    + real.port();
        }
        return given.port() == 0 || excludesProxy
                ? " the port " + given.port() + ", but it named " + real.port()
                : null;
    }

    /** Proxies and address translation change addresses, so only those count that neither would give. */
    private static @Nullable String addressProblem(Endpoint given, Client subject, Client recipient) {
        Bytes address = given.address();
        Endpoint real = subject.address();
        if (address.equals(real.address())
                || address.equals(subject.claimedAddress())
                || address.size() != real.address().size()) {
            return null;
        } else if (address.reversed().equals(real.address())) {
            return "'s address with its bytes reversed: write it big-endian";
        }
        String problem = " the address " + given.host();
        boolean isServers = address.equals(subject.server().address())
                || address.equals(recipient.server().address());
        if (address.unsigned().signum() == 0) {
            return problem + ", which nobody can dial: announce the address from which it connected";
        } else if (!isServers && address.equals(recipient.address().address()) && !given.isLoopback()) {
            return problem + ", which is " + recipient.name()
                    + "'s own: take it from the member, not from the recipient";
        }
        return null;
    }
}
