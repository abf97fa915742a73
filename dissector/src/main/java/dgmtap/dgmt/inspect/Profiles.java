package dgmtap.dgmt.inspect;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.state.peer.LinkIdentity;
import dgmtap.field.Value;
import dgmtap.protocol.Insight;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Describes users, lobbies and peer links for the terminal UI and reports. */
final class Profiles {
    private Profiles() {}

    /** The client, and the lobby that it is in. */
    static void describe(CheckedMessage checked, Client client) {
        Membership membership = client.membership();
        List<String> facts = new ArrayList<>(List.of("connects from " + client.address() + " to " + client.server()));
        if (client.serverKeyLabel() != null) {
            facts.add("the server's key is " + client.serverKeyLabel());
        }
        String state = client.isLoggedIn() ? "logged in" : client.isTracked() ? "not logged in" : "seen in part";
        if (membership != null) {
            Member own = membership.own();
            client.setLastMembership(List.of(
                    "peer " + own.peerId() + " of " + membership.lobby().title() + ", listening on "
                            + own.info().endpoint(),
                    "key " + own.keyLabel()));
            state = activity(membership.phase()) + " in " + membership.lobby().title();
        }
        facts.addAll(0, client.lastMembership());
        List<String> partOf = membership == null
                ? List.of()
                : List.of(membership.lobby().room().id());
        checked.addInsight(
                new Insight.Profile(id(client), "Users", client.name(), state, facts, client.connection(), partOf));
        if (membership != null) {
            describe(checked, membership);
        }
    }

    private static void describe(CheckedMessage checked, Membership membership) {
        Lobby lobby = membership.lobby();
        List<String> facts = new ArrayList<>(List.of("session " + new Value.Id(lobby.sessionId()).display()
                + (lobby.maxPlayers() > 0 ? ", for " + Words.count(lobby.maxPlayers(), "player") : "")
                + (lobby.hasPassword() ? ", with a password" : "")));
        lobby.members().stream()
                .sorted(Comparator.comparingInt(Member::peerId))
                .map(member -> "peer " + member.peerId() + ": " + member.name()
                        + (member == lobby.creator() ? " (creator)" : "") + (member.isPresent() ? "" : " (left)")
                        + ", key " + member.keyLabel())
                .forEach(facts::add);
        String state = activity(membership.phase()) + ", "
                + Words.count(membership.knownMembers().size(), "member");
        checked.addInsight(
                new Insight.Profile(lobby.room().id(), "Lobbies", lobby.title(), state, facts, null, List.of()));
    }

    private static String activity(Membership.Phase phase) {
        return phase == Membership.Phase.LOADED ? "ready" : Words.label(phase);
    }

    static Insight.Profile of(Connection connection, LinkIdentity identity, String state) {
        List<String> facts = new ArrayList<>();
        List<String> partOf = new ArrayList<>();
        for (Side side : Side.values()) {
            LinkEnd end = identity.end(side);
            Member member = end.likelyMember();
            facts.add((member == null && end.claimedId() == null ? "" : end.name() + " at ") + end.endpoint() + ": "
                    + (member == null
                            ? "key not known"
                            : "key " + member.keyLabel() + (end.isProven() ? ", proven" : ", not proven")));
            Membership membership = member == null ? null : member.membership();
            if (member != null) {
                partOf.add(member.lobby().room().id());
            }
            if (membership != null) {
                partOf.add(id(membership.client()));
            }
        }
        String name = identity.end(Side.INITIATOR).name() + " > "
                + identity.end(Side.ACCEPTOR).name();
        return new Insight.Profile(
                "link " + connection.number(), "Peer links", name, state, facts, connection.number(), partOf);
    }

    private static String id(Client client) {
        return "user " + client.connection();
    }
}
