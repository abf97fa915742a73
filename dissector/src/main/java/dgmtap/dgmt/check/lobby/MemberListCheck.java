package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.state.lobby.Notice;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.finding.Finding;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Whether JOINED_LOBBY lists every member who was there when the joiner asked, and nobody else. */
public final class MemberListCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Announcement announcement = context.announcement();
        Request request = context.request();
        PeerInfo joiner = announcement == null ? null : announcement.recipient();
        if (announcement == null || joiner == null || request == null || checked.hasError()) {
            return;
        }
        Witnesses witnesses = new Witnesses(checked, context.client(), announcement.lobby());
        Set<Member> listed = new HashSet<>();
        announcement.members().forEach(entry -> listed.add(entry.member()));
        List<Membership> others = witnesses.present().stream()
                .filter(member ->
                        member.client() != context.client() && member.own().isKnownAt(request.moment()))
                .toList();
        others.stream()
                .filter(member -> !listed.contains(member.own()) && !member.wasListedOnEntry(joiner.peerId()))
                .findFirst()
                .ifPresent(omitted -> checkOmitted(checked, witnesses, omitted, joiner, request));
        others.stream()
                .filter(member -> listed.contains(member.own()))
                .findFirst()
                .ifPresent(witness ->
                        announcement.members().forEach(entry -> checkListed(checked, witness, entry, joiner, request)));
    }

    /** The omitted member was there if it is told of the joiner, or if both stay in the lobby for a while. */
    private static void checkOmitted(
            CheckedMessage checked, Witnesses witnesses, Membership omitted, PeerInfo joiner, Request request) {
        Member member = omitted.own();
        String message = checked.title() + " does not list " + member.name() + " as peer " + member.peerId();
        Finding finding = checked.finding(DgmtRules.REPLY_MISMATCH, "clients", message)
                .comparing("an entry for peer " + member.peerId(), "none");
        checked.steps().atConclusion(() -> false, report -> {
            if (omitted.notices().hasJoinOf(joiner, request.moment())
                    || (omitted.staysAfter(checked.moment())
                            && (omitted.isOlderThanLag(request.moment())
                                    || witnesses.recipientStaysIn(omitted.lobby())))) {
                witnesses.report(omitted, finding);
            }
        });
    }

    /** A member that is told of the joiner must have been told of everybody else in the list too. */
    private static void checkListed(
            CheckedMessage checked, Membership witness, Announcement.Entry entry, PeerInfo joiner, Request request) {
        int peerId = entry.announced().peerId();
        if (witness.mayKnow(peerId, request.moment()) || entry.member().membership() != null) {
            return;
        }
        Notice departure = witness.notices().latest(peerId);
        checked.steps().atConclusion(() -> !Objects.equals(witness.notices().latest(peerId), departure), report -> {
            if (Objects.equals(witness.notices().latest(peerId), departure)
                    && entry.member().membership() == null
                    && witness.notices().hasJoinOf(joiner, request.moment())) {
                String message = checked.title() + " lists " + entry.announced().displayName() + " as peer " + peerId
                        + ", but "
                        + witness.own().name()
                        + (departure == null
                                ? " was never told of such a member"
                                : " was told in " + departure.moment().packetName() + " that this peer had left");
                checked.addUnlessGap(
                        witness.client(),
                        checked.finding(DgmtRules.REPLY_MISMATCH, entry.path() + "peer_id", message)
                                .comparing("no entry for peer " + peerId, "an entry")
                                .citing("the notice that it left", departure == null ? null : departure.place())
                                .citing(witness.entry()));
            }
        });
    }
}
