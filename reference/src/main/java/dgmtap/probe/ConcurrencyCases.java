package dgmtap.probe;

import static dgmtap.probe.Verdict.given;
import static dgmtap.probe.Verdict.requireEqual;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Clients that do the same thing at the same time, on a server that may keep one state for all of them. */
final class ConcurrencyCases {
    private static final int LOGINS_AT_ONCE = 4;
    /** A race is not lost every time. */
    private static final int LOGIN_ROUNDS = 4;

    private static final int DEALS_TO_COMPARE = 2;

    private ConcurrencyCases() {}

    static void addGameCase(Case.Section<Trial> cases) {
        cases.add("pieces-two-games", "Two games at the same time both get pieces", t -> {
            Hand first = t.hands().get(0);
            given(() -> first.fetch(first.next()));
            Hand second = t.hands().get(0);
            requirePieces(second, second.firstCount(), first);
            requirePieces(first, first.next(), second);
        });
    }

    /**
     * A server may deal when it likes, so waiting in vain proves nothing. A game is neglected only if it gets nothing
     * while the other game is dealt to again and again.
     */
    private static void requirePieces(Hand hand, long number, Hand other) {
        for (int deals = 0; !hand.obtains(number); deals++) {
            if (deals == DEALS_TO_COMPARE) {
                throw new Verdict(
                        Outcome.FAILED,
                        "NEW_PIECES with piece " + number + " to " + hand.line(),
                        "none, while the other game was dealt pieces " + deals + " times");
            } else if (!other.obtains(other.next())) {
                throw Verdict.unknown("the server dealt no more pieces to either game, which is at its discretion");
            }
        }
    }

    static void addLoginCase(Case.Section<Trial> cases) {
        cases.add("login-simultaneous", "Users who log in at the same moment each get their own answer", t -> {
            Client alone = registered(t);
            given(() -> requireWelcome(alone, alone.logIn(alone.username, passwordOf(alone))));
            for (int round = 0; round < LOGIN_ROUNDS; round++) {
                logInTogether(Stream.generate(() -> registered(t))
                        .limit(LOGINS_AT_ONCE)
                        .toList());
            }
        });
    }

    private static void logInTogether(List<Client> clients) {
        Map<Line, DgmtMessage> logins = new LinkedHashMap<>();
        clients.forEach(client -> logins.put(client.line, client.login(client.username, passwordOf(client))));
        Line.sendTogether(logins);
        clients.forEach(client -> requireWelcome(client, client.line.expect(LoginReply.class)));
        clients.forEach(client -> client.line.disconnect());
    }

    /** Each user has another, so that a server which mixes two up is found out. */
    private static String passwordOf(Client client) {
        return Client.PASSWORD + client.username.substring(1, 5);
    }

    private static Client registered(Trial trial) {
        Client client = trial.greeted();
        Secrets account = new Secrets(client.username, client.displayName(), "p@example.org", passwordOf(client));
        return given(() -> {
            requireEqual("the answer", Answers.Registration.SUCCESS, client.register(account));
            return client;
        });
    }

    private static Client requireWelcome(Client client, LoginReply reply) {
        if (reply.answer() == Answers.Authentication.TOO_MANY_TRIES) {
            throw Verdict.unknown("the server limits the rate of logins");
        }
        requireEqual("for " + client.line + " the answer", Answers.Authentication.SUCCESS, reply.answer());
        requireEqual("for " + client.line + " the display name", client.displayName(), reply.displayName());
        return client;
    }
}
