package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;
import java.util.List;
import java.util.stream.Stream;

/** Section 3: a server must stay up when a client sends malformed or out-of-state messages, or guesses passwords. */
final class FaultyClientCases {
    private static final int GUESSES = 20;

    private FaultyClientCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3 Faulty clients");
        cases.add(
                "survives-out-of-state",
                "Game messages before a login leave the server up",
                context -> context.requireSurvives(client -> Stream.of(
                                new LoadedGame(Answers.Load.SUCCESS, List.of()),
                                new GiveNewPieces(0, 7),
                                new KickUserFromLobby(0),
                                new LeaveLobby())
                        .forEach(client.connection()::send)));
        cases.add(
                "survives-unknown-type",
                "An unknown type leaves the server up",
                context -> context.requireSurvives(
                        client -> client.connection().send(Channel.SERVER.frame(Bytes.fromHex("6d0102")))));
        cases.add(
                "survives-undecryptable",
                "A password that does not decrypt leaves the server up, and logs nobody in",
                context -> context.requireSurvives(any -> {
                    ScriptedClient client = context.registeredClient();
                    Bytes login =
                            client.connection().encode(client.loginRequest(client.username(), ScriptedClient.PASSWORD));
                    client.connection()
                            .send(login.withBitFlipped(login.size() - 1), "LOGIN with a bit of its ciphertext flipped");
                    client.expectNoSuccess(LoginReply.class);
                }));
        cases.add(
                "survives-malformed",
                "A field that runs past its frame leaves the server up",
                context -> context.requireSurvives(
                        client -> client.connection().send(Channel.SERVER.frame(Bytes.fromHex("0500000001ff41")))));
        cases.add(
                "survives-short-size",
                "A size smaller than the header leaves the server up",
                context -> context.requireSurvives(client -> client.connection()
                        .send(Channel.SERVER.magic().concat(Bytes.fromHex("0002")), "a header with the size 2")));
        cases.add(
                "survives-wrong-magic",
                "Bytes of another protocol leave the server up",
                context -> context.requireSurvives(
                        client -> client.connection().send(Bytes.utf8("GET / HTTP/1.0\r\n\r\n"), "an HTTP request")));
        cases.add("login-too-many-tries", "Guessing passwords is answered with TOO_MANY_TRIES", context -> {
            ScriptedClient client = context.registeredClient();
            warnOnFailure(() -> require(
                    Stream.generate(() -> client.logIn(client.username(), ScriptedClient.WRONG_PASSWORD)
                                    .answer())
                            .limit(GUESSES)
                            .anyMatch(Answers.Authentication.TOO_MANY_TRIES::equals),
                    "TOO_MANY_TRIES",
                    "none in " + GUESSES + " tries"));
        });
    }
}
