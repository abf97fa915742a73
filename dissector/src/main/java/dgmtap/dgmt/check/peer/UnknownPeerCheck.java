package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.HandshakeFault;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.state.peer.PeerIds;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Whether the peer ID under which a peer dials belongs to a member of the listener's lobby. The server's notice of a
 * new member can be slow, so the finding is postponed.
 */
public final class UnknownPeerCheck implements HandshakeCheck {
    @Override
    public void check(CheckedMessage checked, HandshakeStep step) {
        Member listener = step.listener();
        LinkEnd dialler = step.sender();
        Integer claimedId = dialler.claimedId();
        boolean isRequest = checked.outer().message() instanceof ConnectionRequest;
        if (listener == null
                || claimedId == null
                || step.isMisaddressed()
                || dialler.presumed() != null
                || !(isRequest || dialler == step.link().end(Side.INITIATOR))) {
            return;
        }
        Moment moment = checked.moment();
        BooleanSupplier isStranger = () -> PeerIds.hasCompleteNotices(listener, moment)
                && PeerIds.recentHolders(listener.lobby(), claimedId, moment)
                        .findAny()
                        .isEmpty();
        Member caller = onlyCaller(listener, dialler, moment);
        String field = isRequest ? "initiating_peer_id" : "peer_id";
        Finding finding;
        if (caller == null) {
            String message = checked.recipient() + " was dialled by peer " + claimedId
                    + ", which the server had not announced in "
                    + listener.lobby().title() + ", or which had left it";
            finding = checked.finding(DgmtRules.UNKNOWN_PEER, field, message).blaming(null);
        } else {
            checked.name(caller.name(), checked.recipient());
            String problem = "gives the peer ID " + claimedId + ", which nobody in the lobby has";
            String message = checked.title() + " " + problem + "; " + caller.name() + " is peer " + caller.peerId();
            finding = checked.finding(DgmtRules.UNKNOWN_PEER, field, message)
                    .comparing(caller.peerId(), claimedId)
                    .citing(caller.introduction());
            if (isRequest) {
                dialler.recordHandshakeFault(HandshakeFault.inField(checked, problem, isStranger));
            }
        }
        // A listener that leaves may never get the notice.
        step.link()
                .peers()
                .postponed()
                .add(
                        moment,
                        () -> Optional.of(finding)
                                .filter(any ->
                                        isStranger.getAsBoolean() && (caller != null || listener.staysAfter(moment))));
    }

    /** Returns the only other member on the dialler's host, if the capture shows which ID the server gave it. */
    private static @Nullable Member onlyCaller(Member listener, LinkEnd dialler, Moment moment) {
        List<Member> atHost = listener.lobby().members().stream()
                .filter(member -> member != listener
                        && member.wasPresentAt(moment)
                        && PeerIds.isAtHost(member, dialler.endpoint()))
                .toList();
        return atHost.size() == 1 && atHost.get(0).membership() != null ? atHost.get(0) : null;
    }
}
