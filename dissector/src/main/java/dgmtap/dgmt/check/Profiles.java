package dgmtap.dgmt.check;

import dgmtap.field.Value;
import dgmtap.protocol.Insight;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Describes users, lobbies and peer links for people. */
final class Profiles {
    private Profiles() {}

    /** The client, and the lobby that it is in. */
    static void describe(Exhibit exhibit, Client client) {
        Seat seat = client.seat();
        List<String> facts = new ArrayList<>(List.of("connects from " + client.address + " to " + client.server));
        if (client.serverKeyLabel != null) {
            facts.add("the server's key is " + client.serverKeyLabel);
        }
        String state = client.isLoggedIn ? "logged in" : client.isTracked ? "not logged in" : "seen in part";
        if (seat != null) {
            Member own = seat.own();
            client.lastMembership = List.of(
                    "peer " + own.peerId() + " of " + seat.lobby().title() + ", listening on "
                            + own.info().endpoint(),
                    "key " + own.keyLabel());
            state = activity(seat.phase) + " in " + seat.lobby().title();
        }
        facts.addAll(0, client.lastMembership);
        List<String> partOf =
                seat == null ? List.of() : List.of(seat.lobby().room().id());
        exhibit.note(new Insight.Profile(id(client), "Users", client.name, state, facts, client.connection, partOf));
        if (seat != null) {
            describe(exhibit, seat);
        }
    }

    private static void describe(Exhibit exhibit, Seat seat) {
        Lobby lobby = seat.lobby();
        List<String> facts = new ArrayList<>(List.of("session " + new Value.Id(lobby.sessionId()).display()
                + (lobby.maxPlayers > 0 ? ", for " + Words.count(lobby.maxPlayers, "player") : "")
                + (lobby.hasPassword ? ", with a password" : "")));
        lobby.members().stream()
                .sorted(Comparator.comparingInt(Member::peerId))
                .map(member -> "peer " + member.peerId() + ": " + member.name()
                        + (member == lobby.creator ? " (creator)" : "") + (member.isPresent() ? "" : " (left)")
                        + ", key " + member.keyLabel())
                .forEach(facts::add);
        String state = activity(seat.phase) + ", " + Words.count(seat.view().size(), "member");
        exhibit.note(new Insight.Profile(lobby.room().id(), "Lobbies", lobby.title(), state, facts, null, List.of()));
    }

    private static String activity(Seat.Phase phase) {
        return phase == Seat.Phase.LOADED ? "ready" : Words.label(phase);
    }

    static Insight.Profile of(Connection connection, LinkIdentity identity, String state) {
        List<String> facts = new ArrayList<>();
        List<String> partOf = new ArrayList<>();
        for (Side side : Side.values()) {
            LinkEnd end = identity.end(side);
            Member member = end.member != null ? end.member : end.presumed;
            facts.add((member == null && end.claimedId == null ? "" : end.name() + " at ") + end.endpoint + ": "
                    + (member == null
                            ? "key not known"
                            : "key " + member.keyLabel() + (end.isProven ? ", proven" : ", not proven")));
            Seat seat = member == null ? null : member.seat();
            if (member != null) {
                partOf.add(member.lobby().room().id());
            }
            if (seat != null) {
                partOf.add(id(seat.client()));
            }
        }
        String name = identity.end(Side.INITIATOR).name() + " > "
                + identity.end(Side.ACCEPTOR).name();
        return new Insight.Profile(
                "link " + connection.number(), "Peer links", name, state, facts, connection.number(), partOf);
    }

    private static String id(Client client) {
        return "user " + client.connection;
    }
}
