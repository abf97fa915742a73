package dgmtap.reference.dgmt.probe;

import static dgmtap.reference.dgmt.probe.Verdict.advise;
import static dgmtap.reference.dgmt.probe.Verdict.given;
import static dgmtap.reference.dgmt.probe.Verdict.require;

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

/** What a client is tried on. A faulty handshake comes from a member of its own. */
final class PeerCases {
    static final String SENT_MESSAGES = "sent-messages";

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
        cases.add("handshake-on-joining", "It shakes hands with a member who was there", inLobby(Sitting::linkedHost));
        cases.add(
                "handshake-with-newcomer",
                "It shakes hands with a member who comes later",
                inLobby(s -> s.company.first().link().requireOpen("after the handshake")));
        // These two may find a hang, so each comes right after an answer that shows life.
        cases.add("accepts-keep-alive", "It keeps a link on which a keep-alive comes", inLobby(s -> {
            Line link = given(() -> {
                // The wait also keeps the keep-alive out of the read that brings the handshake.
                s.company.first().link().requireOpen("after the handshake");
                return s.company.first().link();
            });
            link.send(new KeepAlive());
            link.requireOpen("after a keep-alive");
            s.company.requireAnswer();
        }));
        cases.add(
                "accepts-early-dial",
                "It waits for the server's notice of a peer that dials early",
                Revision::isCurrent,
                inLobby(PeerCases::dialEarly));
        cases.add(
                "rejects-wrong-lobby",
                "It closes a link whose request names another lobby",
                Revision::isCurrent,
                inLobby(s -> {
                    Opponent opponent = s.company.newcomer();
                    given(opponent::dial);
                    opponent.request(opponent.client.lobbyId + 1);
                    opponent.link().expectNo(ConnectionAccepted.class, "CONNECTION_ACCEPTED", any -> true);
                    opponent.link().requireEnd("after a request for another lobby");
                }));
        cases.add(
                "rejects-forged-handshake",
                "It closes a link whose handshake is signed with another key",
                Revision::isCurrent,
                inLobby(s -> {
                    Opponent opponent = s.company.newcomer();
                    opponent.acknowledgeFalsely(challenged(opponent), s.host().client.key);
                    opponent.link().requireEnd("after a forged CONNECTION_ACKNOWLEDGED");
                }));
        cases.add(
                "rejects-wrong-challenge",
                "It closes a link whose handshake does not repeat its challenge",
                Revision::isCurrent,
                inLobby(s -> {
                    Opponent opponent = s.company.newcomer();
                    Handshake handshake = challenged(opponent);
                    opponent.acknowledgeFalsely(
                            handshake.answeredWith(~handshake.listenerChallenge()), opponent.client.key);
                    opponent.link().requireEnd("after a wrong challenge");
                }));
    }

    private static Consumer<Sitting> inLobby(Consumer<Sitting> script) {
        return sitting -> {
            sitting.requireClient();
            try {
                script.accept(sitting);
            } finally {
                sitting.company.dismissUnlinked();
            }
        };
    }

    private static Handshake challenged(Opponent opponent) {
        given(opponent::dial);
        return given(() -> opponent.accepted(opponent.request(opponent.client.lobbyId)));
    }

    private static void dialEarly(Sitting s) {
        given(s.company::first);
        Runnable completion = s.reception.whileWithholding(() -> {
            Opponent opponent = s.company.newcomer();
            given(opponent::dial);
            Handshake request = opponent.request(opponent.client.lobbyId);
            s.setting.stage().pause(Line.QUIET);
            return () -> opponent.complete(request);
        });
        s.setting.stage().pause(Company.NOTICE_TIME);
        try {
            // The specification lets it close the link, but then honest peers lose a race now and then.
            advise(completion);
        } catch (Verdict unanswered) {
            s.company.requireAnswer();
            throw unanswered;
        }
    }

    private static void game(Case.Section<Sitting> cases) {
        cases.add("plays", "It loads the game and sends rounds", s -> new Reactions(s.bout()).requireRounds());
        add(cases, Trick.HASHES, "It keeps a link whose rounds list a hash", Reactions::requireHashesAccepted);
        add(cases, Trick.FORGERY, "It takes no round with a bad signature", Reactions::requireForgeryRejected);
        add(cases, Trick.OLD_SESSION, "It takes no round of another session", Reactions::requireOldSessionRejected);
        add(cases, Trick.RELAY, "It takes rounds that come in MESSAGE_FROM", Reactions::requireRelayAccepted);
    }

    /** The specification does not say what a receiver must do. */
    private static void add(Case.Section<Sitting> cases, Trick trick, String statement, Consumer<Reactions> check) {
        cases.add(trick.caseId, statement, s -> {
            Reactions reactions = new Reactions(given(s::bout));
            advise(() -> check.accept(reactions));
        });
    }

    private static void traffic(Case.Section<Sitting> cases) {
        cases.add("sent-signatures", "Its signatures verify", s -> judge(s, SIGNATURES, any -> true, "round"));
        cases.add("sent-rounds", "Its rounds count from 0, every 100 ms", s -> {
            judge(s, ORDER, any -> true, "round");
            advise(new Reactions(s.bout())::requirePace);
        });
        cases.add(
                "sent-hashes",
                "Its round hashes are those of real rounds",
                s -> judge(s, HASHES, any -> true, "round"));
        cases.add(
                "sent-moves",
                "Its moves are legal, with the pieces in order",
                s -> judge(s, MOVES, round -> !round.moves().isEmpty(), "move"));
        cases.add(SENT_MESSAGES, "Its messages are well formed and in order", s -> {
            given(s::revision);
            s.playIfPossible();
            s.expulsion().ifPresent(reason -> require(false, "no cause for the server to drop it", reason));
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
