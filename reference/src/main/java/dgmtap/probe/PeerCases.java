package dgmtap.probe;

import static dgmtap.probe.Verdict.advise;
import static dgmtap.probe.Verdict.given;
import static dgmtap.probe.Verdict.require;

import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** What a client is tried on. Each handshake case brings a member of its own into the lobby. */
final class PeerCases {
    private static final Predicate<String> SIGNATURES =
            Pattern.compile("signature-.*|nonce-reuse").asMatchPredicate();
    private static final Predicate<String> ORDER =
            Pattern.compile("round-(sequence|timing)").asMatchPredicate();
    private static final Predicate<String> HASHES =
            Pattern.compile("round-hash.*|equivocation").asMatchPredicate();
    private static final Predicate<String> MOVES =
            Pattern.compile("illegal-move|piece-.*").asMatchPredicate();

    private PeerCases() {}

    static List<Case<Sitting>> all() {
        List<Case<Sitting>> cases = new ArrayList<>();
        Case.Section<Sitting> arrival = new Case.Section<>("3 Reaching the lobby", cases);
        arrival.add("client-hello", "It says hello with a version that has a specification", Sitting::revision);
        arrival.add("client-joins", "It logs in and joins, with a usable key", Sitting::subjectKey);
        handshakes(new Case.Section<>("4.1 Handshake", cases));
        game(new Case.Section<>("4.3 to 4.5 The game", cases));
        traffic(new Case.Section<>("All that it sent", cases));
        return cases;
    }

    private static void handshakes(Case.Section<Sitting> cases) {
        cases.add("handshake-on-joining", "It shakes hands with a member who was there", Sitting::linkedHost);
        cases.add(
                "handshake-with-newcomer",
                "It shakes hands with a member who comes later",
                withNewcomer(opponent -> opponent.linked(true).link().requireOpen("after the handshake")));
        cases.add(
                "accepts-early-dial",
                "It waits for the server's notice of a peer that dials early",
                Revision::isCurrent,
                s -> {
                    try (Opponent opponent = s.newcomer(true)) {
                        given(opponent::dial);
                        Handshake request = opponent.request(opponent.client.lobbyId);
                        s.setting.stage().pause(Line.QUIET);
                        s.releaseNotices();
                        // The specification lets it close the link, but then honest peers lose a race now and then.
                        advise(() -> opponent.acknowledge(opponent.accepted(request), opponent.client.key));
                    } finally {
                        s.releaseNotices();
                    }
                });
        cases.add(
                "rejects-wrong-lobby",
                "It closes a link whose request names another lobby",
                Revision::isCurrent,
                withNewcomer(opponent -> {
                    given(opponent::dial);
                    opponent.request(opponent.client.lobbyId + 1);
                    opponent.link().expectNo(ConnectionAccepted.class, "CONNECTION_ACCEPTED", any -> true);
                    opponent.link().requireEnd("after a request for another lobby");
                }));
        cases.add(
                "rejects-forged-handshake",
                "It closes a link whose handshake is signed with another key",
                Revision::isCurrent,
                s -> {
                    try (Opponent opponent = s.newcomer()) {
                        opponent.acknowledge(
                                challenged(opponent), s.setting.keys().get(s.revision(), 0));
                        opponent.link().requireEnd("after a forged CONNECTION_ACKNOWLEDGED");
                    }
                });
        cases.add(
                "rejects-wrong-challenge",
                "It closes a link whose handshake does not repeat its challenge",
                Revision::isCurrent,
                withNewcomer(opponent -> {
                    Handshake handshake = challenged(opponent);
                    opponent.acknowledge(handshake.answeredWith(~handshake.listenerChallenge()), opponent.client.key);
                    opponent.link().requireEnd("after a wrong challenge");
                }));
        cases.add("accepts-keep-alive", "It keeps a link on which a keep-alive comes", withNewcomer(opponent -> {
            Line link = given(() -> opponent.linked(true)).link();
            link.send(new KeepAlive());
            link.requireOpen("after a keep-alive");
        }));
    }

    private static Consumer<Sitting> withNewcomer(Consumer<Opponent> script) {
        return sitting -> {
            try (Opponent opponent = sitting.newcomer()) {
                script.accept(opponent);
            }
        };
    }

    private static Handshake challenged(Opponent opponent) {
        given(opponent::dial);
        return given(() -> opponent.accepted(opponent.request(opponent.client.lobbyId)));
    }

    private static void game(Case.Section<Sitting> cases) {
        cases.add(
                "plays",
                "It loads the game and sends rounds",
                s -> require(!s.bout().rounds().isEmpty(), "a ROUND", "none"));
        cases.add(
                "accepts-relayed",
                "It takes rounds that come in MESSAGE_FROM",
                s -> advise(given(s::bout)::requireRelayAccepted));
        cases.add(
                "rejects-bad-signature",
                "It takes no round with a bad signature",
                s -> advise(given(s::bout)::requireForgeryRejected));
        cases.add(
                "rejects-old-session",
                "It takes no round of another session",
                s -> advise(given(s::bout)::requireOldSessionRejected));
    }

    private static void traffic(Case.Section<Sitting> cases) {
        cases.add("sent-signatures", "Its signatures verify", s -> judge(s, SIGNATURES, any -> true, "round"));
        cases.add("sent-rounds", "Its rounds count from 0, every 100 ms", s -> {
            judge(s, ORDER, any -> true, "round");
            advise(s.bout()::requirePace);
        });
        cases.add(
                "sent-hashes",
                "Its round hashes are those of real rounds",
                s -> judge(s, HASHES, any -> true, "round"));
        cases.add(
                "sent-moves",
                "Its moves are legal, with the pieces in order",
                s -> judge(s, MOVES, round -> !round.moves().isEmpty(), "move"));
        cases.add("sent-messages", "Its messages are well formed and in order", s -> {
            given(s::revision);
            s.playIfPossible();
            s.judge(SIGNATURES.or(ORDER).or(HASHES).or(MOVES).negate());
        });
    }

    /** Without a round to judge there are no findings either, and that is no pass. */
    private static void judge(Sitting sitting, Predicate<String> codes, Predicate<Round> isEvidence, String evidence) {
        List<Round> rounds = given(sitting::bout).rounds();
        sitting.judge(codes);
        if (rounds.stream().noneMatch(isEvidence)) {
            throw Verdict.unknown("the client sent no " + evidence);
        }
    }
}
