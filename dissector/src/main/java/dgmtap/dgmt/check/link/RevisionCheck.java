package dgmtap.dgmt.check.link;

import dgmtap.bytes.ByteRange;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.diagnosis.RevisionDiagnosis;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.finding.Evidence;
import dgmtap.stream.Endpoint;
import org.jspecify.annotations.Nullable;

/** Whether a hello announces a known revision, and later messages have the layout of that revision. */
public final class RevisionCheck {
    private RevisionCheck() {}

    public static void checkHello(CheckedMessage checked, HelloFromClient hello) {
        if (Revision.announcedAs(hello.version()).isEmpty()) {
            String version = Endpoint.format(hello.version());
            String hint = Revision.announcedAs(hello.version().reversed())
                    .map(meant -> ": that is " + meant + " with its bytes reversed")
                    .orElse(
                            version.matches("((4[89]|5[0-7])\\.?){4}")
                                    ? ": those are ASCII digits; send the numbers"
                                    : "");
            String text = checked.sender() + " announces version " + version + ", which has no specification" + hint;
            checked.addFinding(DgmtRules.UNKNOWN_REVISION, "protocol_version", text, Revision.LATEST, version);
        }
    }

    /**
     * Checks a message on a server link. {@code isForced} says that the user, not the hello, chose the revision.
     */
    public static void checkOnServerLink(CheckedMessage checked, Client client, Revision expected, boolean isForced) {
        // A server that refuses the version can only answer in its own.
        boolean exempt = checked.message() instanceof HelloFromClient
                || (checked.message() instanceof HelloFromServer hello && hello.isRefusal());
        if (checked.revision() != expected && !exempt) {
            reportMismatch(
                    checked,
                    expected,
                    isForced ? "--revision says" : client.name() + " announced",
                    isForced ? null : client.hello());
        }
    }

    /** Checks a message on a peer link. {@code forced} is the revision that the user chose, if any. */
    public static void checkOnPeerLink(CheckedMessage checked, LinkEnd end, @Nullable Revision forced) {
        Member known = end.likelyMember();
        Revision expected = forced != null ? forced : known != null ? known.revision() : null;
        if (expected == null) {
            return;
        }
        if (expected.isLegacy() == checked.revision().isLegacy() || checked.message() instanceof KeepAlive) {
            checked.labelRevision(expected.toString());
        } else if (checked.outer().isExact() && (forced != null || (known != null && known.membership() != null))) {
            Membership membership = forced != null || known == null ? null : known.membership();
            reportMismatch(
                    checked,
                    expected,
                    forced != null ? "--revision says" : end.name() + " announced",
                    membership == null ? null : membership.client().hello());
        }
    }

    /** The frame decodes, but not under {@code expected}; {@code basis} says who chose that. */
    private static void reportMismatch(
            CheckedMessage checked, Revision expected, String basis, @Nullable Evidence hello) {
        Decoded decoded = checked.outer();
        String difference = "has the wrong layout";
        ByteRange range = new ByteRange(decoded.typeOffset(), decoded.frame().size());
        if (decoded.type() == MessageType.JOIN_LOBBY
                && !expected.isLegacy()
                && !decoded.revision().isLegacy()) {
            boolean missing = expected == Revision.V1_2_0_4;
            difference = missing ? "has no IP Address before the port" : "has an IP Address";
            range = decoded.rangeOf(missing ? "port" : "ip_address");
        } else if (decoded.channel() == Channel.SERVER) {
            difference = RevisionDiagnosis.findDifference(decoded, expected).orElse(difference);
        }
        String message = decoded.typeName() + " from " + checked.sender() + " " + difference + ": it decodes as "
                + decoded.revision() + ", but " + basis + " " + expected;
        checked.add(checked.finding(DgmtRules.REVISION_MISMATCH, "", message)
                .blaming(checked.sender())
                .at(range)
                .comparing(expected, decoded.revision())
                .citing(hello));
    }
}
