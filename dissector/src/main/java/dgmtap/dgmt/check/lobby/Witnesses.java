package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbySettings;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import java.util.List;
import java.util.function.Consumer;

/**
 * The members whose own server links show that they were in a lobby when the server sent some message on another link.
 * Any link can lag, so a member counts only if it also stays for a while after that message.
 */
final class Witnesses {
    private final CheckedMessage checked;
    private final Client recipient;
    private final Lobby lobby;
    private final List<Membership> present;
    /** Whether the lobby has several members, and the capture has the server link of each. */
    private final boolean isFullyCaptured;

    /** Notes who is in the lobby as the message is checked. */
    Witnesses(CheckedMessage checked, Client recipient, Lobby lobby) {
        this.checked = checked;
        this.recipient = recipient;
        this.lobby = lobby;
        this.present = lobby.mayBeClosing(checked.moment())
                ? List.of()
                : lobby.memberships().stream()
                        .filter(membership -> !membership.isLeaving())
                        .toList();
        this.isFullyCaptured = present.size() > 1
                && present.stream().allMatch(each -> each.knownMembers().size() == present.size());
    }

    /** Returns those who seem to be there, before any later evidence. */
    List<Membership> present() {
        return present;
    }

    /** Waits for late evidence, and then passes on one who was there, if there was any. Call it only on a suspicion. */
    void withOneAfterWaiting(Consumer<Membership> action) {
        if (!present.isEmpty()) {
            checked.steps().atConclusion(() -> false, report -> action.accept(present.get(0)));
        }
    }

    /** Waits for late evidence, and then passes on those who stayed, if there are any. Call it only on a suspicion. */
    void withStayersAfterWaiting(Consumer<List<Membership>> action) {
        if (!present.isEmpty()) {
            checked.steps().atConclusion(() -> false, report -> {
                List<Membership> stayed = stayed();
                if (!stayed.isEmpty()) {
                    action.accept(stayed);
                }
            });
        }
    }

    /**
     * Where all links agree, it does not matter that they close soon after the message, as they do at the end of a
     * session. A request to leave or a notice always matters.
     */
    private List<Membership> stayed() {
        Moment moment = checked.moment();
        Membership creator = lobby.creatorMembership();
        if (isFullyCaptured
                && present.stream().noneMatch(member -> member.leaveProgress().isRemovedSoonAfter(moment))) {
            return present;
        } else if (creator != null && present.contains(creator) && !creator.staysAfter(moment)) {
            return List.of();
        }
        return present.stream().filter(member -> member.staysAfter(moment)).toList();
    }

    /** Whether the client that the message admits to a lobby stays in that lobby for a while. */
    boolean recipientStaysIn(Lobby entered) {
        return entered.members().stream()
                .map(Member::membership)
                .anyMatch(own -> own != null && own.wasEnteredBy(checked) && own.staysAfter(checked.moment()));
    }

    /** Adds a finding once the witness's link shows that it has no gap, and that the server has not restarted. */
    void report(Membership witness, Finding unlinked) {
        LobbySettings settings = lobby.settings();
        Finding finding = checked.citingRequest(
                unlinked.citing(witness.entry()).citing(settings == null ? null : settings.request()));
        Client client = witness.client();
        if (client == recipient) {
            checked.add(finding);
        } else if (client.serverActivity().overlaps(recipient.serverActivity())) {
            checked.addUnlessGap(client, finding);
        } else {
            client.serverActivity().hold(finding);
        }
    }

    /** Returns a number that the count of members cannot have exceeded between the request and its reply. */
    int maxMemberCount(Request request) {
        // In 1.1 a server may count a creator who has not joined yet.
        int creator = checked.revision().isLegacy() && lobby.creator() == null ? 1 : 0;
        return creator
                + (int) lobby.members().stream()
                        .filter(member -> member.mayHaveBeenPresent(request.moment(), checked.moment()))
                        .count();
    }
}
