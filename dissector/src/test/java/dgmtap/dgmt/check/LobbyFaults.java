package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.fault;
import static dgmtap.script.LobbySteps.finish;
import static dgmtap.script.LobbySteps.list;
import static dgmtap.script.LobbySteps.listing;
import static dgmtap.script.LobbySteps.refuseJoin;
import static dgmtap.script.LobbySteps.settle;
import static dgmtap.script.ScriptedSession.LOBBY_ID;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.script.ScriptedSession;
import java.util.List;

/** What a server does wrong when lobbies are created, listed and joined. */
final class LobbyFaults {
    static final List<Fault> ALL = List.of(
            fault(
                    "wrongly-refused",
                    "server",
                    "INVALID_PASSWORD to a lobby without a password",
                    (s, wrong) -> s.alice()
                            .logIn()
                            .exchange(
                                    s.alice().creation(4, wrong ? null : "weak"),
                                    new LobbyCreation(Answers.Creation.INVALID_PASSWORD, 0, 0, 0))),
            fault(
                            "reply-mismatch",
                            "server",
                            "refuses the lobby, but gives it the ID 7",
                            (s, wrong) -> s.alice()
                                    .logIn()
                                    .exchange(
                                            s.alice().creation(4, null),
                                            new LobbyCreation(Answers.Creation.NOT_ENOUGH_RIGHTS, wrong ? 7 : 0, 0, 0)))
                    .in(Revision.V1_1_0_1),
            sessionIds("is zero", 0),
            sessionIds("is its lobby ID", LOBBY_ID),
            sessionIds("it gave to lobby 7 in packet", -5, -5),
            sessionIds("counts on", 100, 101),
            sessionIds("counts on", -5, -4, -3),
            listed("leaves out lobby 7 \"den\""),
            listed(
                    "its ID is listed as 117440512, which is little-endian",
                    new LobbyListing(7 << 24, "den", 2, 4, false, "Alice")),
            listed("counts 1 player in lobby 7 \"den\", which has 2", listing(1)),
            listed("counts 3 players in lobby 7 \"den\", which has 2", listing(3)),
            listed("the two are swapped", new LobbyListing(LOBBY_ID, "den", 4, 2, false, "Alice")),
            listed("the name \"pit\"", new LobbyListing(LOBBY_ID, "pit", 2, 4, false, "Alice")),
            listed("a limit of 5, but it was created for 4", new LobbyListing(LOBBY_ID, "den", 2, 5, false, "Alice")),
            listed(
                    "a password, but it was created without one",
                    new LobbyListing(LOBBY_ID, "den", 2, 4, true, "Alice")),
            listed("the creator \"Bob\" instead of \"Alice\"", new LobbyListing(LOBBY_ID, "den", 2, 4, false, "Bob")),
            listed("counts 1 player", listing(1)).in(Revision.V1_1_0_0),
            fault("reply-mismatch", "server", "counts 0 players", (s, wrong) -> {
                s.formLobby(s.alice());
                list(s.bob().logIn(), listing(wrong ? 0 : 1));
                finish(s, s.alice());
            }),
            fault("wrongly-admitted", "server", "without its password", (s, wrong) -> {
                s.alice().logIn().create(4, ScriptedSession.PASSWORD);
                s.bob().logIn().join(wrong ? "" : ScriptedSession.PASSWORD);
            }),
            fault("wrongly-admitted", "server", "with a wrong password", (s, wrong) -> {
                s.useServerKey();
                s.alice().logIn().create(4, ScriptedSession.PASSWORD);
                s.bob().logIn().join(wrong ? "guess" : ScriptedSession.PASSWORD);
            }),
            fault("wrongly-refused", "server", "lobby 7 \"den\" has no password", (s, wrong) -> {
                s.alice().logIn().create(4, wrong ? null : ScriptedSession.PASSWORD);
                refuseJoin(s.bob().logIn(), "", Answers.Join.WRONG_PASSWORD);
                finish(s, s.alice());
            }),
            fault("wrongly-refused", "server", "it sent the password of lobby 7", (s, wrong) -> {
                s.alice().logIn().create(4, ScriptedSession.PASSWORD);
                s.bob().logIn().join(ScriptedSession.PASSWORD);
                refuseJoin(s.carol().logIn(), wrong ? ScriptedSession.PASSWORD : "guess", Answers.Join.WRONG_PASSWORD);
                finish(s, s.alice());
            }),
            fault("wrongly-refused", "server", "has no more than 2 of 3 players", (s, wrong) -> {
                s.alice().logIn().create(wrong ? 3 : 2, null);
                s.bob().logIn().join("");
                refuseJoin(s.carol().logIn(), "", Answers.Join.LOBBY_FULL);
                finish(s, s.alice(), s.bob());
            }),
            joined("the name \"pit\"", "pit", 4, 0, 1),
            joined("a limit of 9, but it was created for 4", "den", 9, 0, 1),
            joined("names peer 1 as the creator of lobby 7 \"den\", but that is Alice", "den", 4, 1, 1),
            joined("the two are swapped: the creator's ID comes first", "den", 4, 1, 0),
            fault("reply-mismatch", "server", "lists Bob as peer 1, but Alice was told in packet", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                if (wrong) {
                    s.bob().leave();
                    s.members.add(s.bob());
                }
                settle(s);
                s.carol().logIn().exchange(s.carol().joining(""), s.carol().admission(4));
                s.members.stream()
                        .limit(wrong ? 1 : 2)
                        .forEach(member -> member.receiveFromServer(
                                member.arrival(s.carol().info())));
            }));

    private LobbyFaults() {}

    /** Alice creates one lobby after another. In the near miss, the last has a random session ID. */
    private static Fault sessionIds(String wording, long... ids) {
        return fault("session-id-predictable", "server", wording, (s, wrong) -> {
            s.alice().logIn();
            for (int i = 0; i < ids.length; i++) {
                s.sessionId = wrong || i < ids.length - 1 ? ids[i] : ScriptedSession.SESSION_ID;
                s.alice().create(4, null).leave();
            }
        });
    }

    /** Carol gets this list, while Alice and Bob wait in their lobby. */
    private static Fault listed(String wording, LobbyListing... lobbies) {
        return fault("reply-mismatch", "server", wording, (s, wrong) -> {
            s.formLobby(s.alice(), s.bob());
            s.carol().logIn();
            settle(s);
            list(s.carol(), wrong ? lobbies : new LobbyListing[] {listing(2)});
            s.members.forEach(member -> member.wire.hangUp());
        });
    }

    /** Bob's JOINED_LOBBY has these fields. */
    private static Fault joined(String wording, String name, int maxPlayers, int creatorId, int peerId) {
        return fault("reply-mismatch", "server", wording, (s, wrong) -> {
            s.formLobby(s.alice());
            s.bob().logIn().sendToServer(s.bob().joining(""));
            JoinedLobby faulty = new JoinedLobby(
                    LOBBY_ID,
                    Answers.Join.SUCCESS,
                    name,
                    maxPlayers,
                    creatorId,
                    peerId,
                    s.sessionId,
                    List.of(s.alice().info()));
            s.bob().receiveFromServer(wrong ? faulty : s.bob().admission(4)).announce();
            finish(s, s.alice(), s.bob());
        });
    }
}
