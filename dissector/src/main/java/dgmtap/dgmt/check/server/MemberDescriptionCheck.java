package dgmtap.dgmt.check.server;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.stream.Endpoint;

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
                            () -> member.membership() != null || !member.lobby().mayGainMembers(), report -> {
                                if (member.membership() != null) {
                                    compare(checked, entry.path(), entry.announced(), member.info());
                                }
                            });
        }
    }

    /** Proxies and address translation may change addresses, so only reversed bytes count against the server. */
    private static void compare(CheckedMessage checked, String path, PeerInfo announced, PeerInfo own) {
        String start = checked.title() + " gives " + own.displayName();
        Endpoint given = announced.endpoint();
        Endpoint real = own.endpoint();
        if (!announced.key().equals(own.key())) {
            String message = start + " a key that is not the one that " + own.displayName() + " sent";
            checked.addFinding(DgmtRules.REPLY_MISMATCH, path + "public_key", message);
        }
        if (given.port() != real.port() && given.port() == Character.reverseBytes((char) real.port())) {
            String message = start + "'s port with its bytes reversed";
            checked.addFinding(DgmtRules.REPLY_MISMATCH, path + "port", message, real.port(), given.port());
        }
        if (!given.address().equals(real.address())
                && given.address().reversed().equals(real.address())) {
            String message = start + "'s address with its bytes reversed";
            checked.addFinding(DgmtRules.REPLY_MISMATCH, path + "ip_address", message, real.host(), given.host());
        }
    }
}
