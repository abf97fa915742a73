package dgmtap.reference.dgmt.probe.peer;

import static dgmtap.probe.CaseAssertions.given;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.probe.ScriptRunner;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * One game against the client under test, and what the client did in it. The creator plays correctly, and three other
 * opponents make the {@link OpponentFault}s. Use it on the script's thread.
 */
final class ObservedGame {
    static final Duration ROUND_INTERVAL = Duration.ofMillis(100);
    static final long ROUND_COUNT = 85;
    /** Stands for the round of something that did not happen. It is greater than every round. */
    static final long NEVER = Long.MAX_VALUE;

    /** It makes no fault, so its link is the one to compare the others with. */
    final ScriptedPeer creator;
    /** It makes {@link OpponentFault#BAD_SIGNATURE}. */
    final ScriptedPeer badSigner;
    /** It makes {@link OpponentFault#OLD_SESSION}. */
    final ScriptedPeer oldSessionSender;
    /** It makes {@link OpponentFault#HASHES} and {@link OpponentFault#RELAY}. */
    final ScriptedPeer relayedPeer;
    /** For each number of rounds received from the client, the opponents' round in which that number was first seen. */
    final NavigableMap<Integer, Long> progress = new TreeMap<>();

    private final ScriptRunner runner;
    private final ClientUnderTest client;
    private final Set<OpponentFault> faults;
    private final Map<ScriptedPeer, Long> closedInRound = new HashMap<>();
    private long disconnectedInRound = NEVER;

    /**
     * Plays the whole game, with only the given faults.
     *
     * @throws NotPassedException if the game does not begin
     */
    ObservedGame(ScriptRunner runner, ClientUnderTest client, ScriptedMembers members, Set<OpponentFault> faults) {
        this.runner = runner;
        this.client = client;
        this.faults = faults;
        client.requireNotGone();
        creator = given(client::linkedCreator);
        List<ScriptedPeer> opponents = members.linkedMembers(3);
        badSigner = opponents.get(0);
        oldSessionSender = opponents.get(1);
        relayedPeer = opponents.get(2);
        client.instruct("A game begins, and lasts "
                + ROUND_INTERVAL.multipliedBy(ROUND_COUNT).toSeconds() + " s. Drop a few pieces.");
        runner.pause(ScriptedConnection.QUIET_PERIOD);
        members.beginGame();
        play(members.players());
    }

    private void play(List<ScriptedPeer> players) {
        Duration start = runner.call(runner.host()::now);
        for (long number = 0; number < ROUND_COUNT; number++) {
            boolean listsHashes =
                    clientRounds().stream().anyMatch(round -> !round.hashes().isEmpty());
            for (ScriptedPeer each : players) {
                // A client that lists no hashes may be unable to read them. Only one opponent then sends any, so that
                // the client keeps the other links, above all the creator's.
                send(each, number, listsHashes || (each == relayedPeer && isActive(OpponentFault.HASHES, number)));
            }
            runner.pause(start.plus(ROUND_INTERVAL.multipliedBy(number + 1)).minus(runner.call(runner.host()::now)));
            progress.putIfAbsent(clientRounds().size(), number);
            for (ScriptedPeer each : players) {
                if (each.link().hasEnded()) {
                    closedInRound.putIfAbsent(each, number);
                }
            }
            disconnectedInRound = client.hasDisconnected() ? Math.min(disconnectedInRound, number) : NEVER;
        }
    }

    private boolean isActive(OpponentFault fault, long number) {
        return number >= fault.firstRound && faults.contains(fault);
    }

    /** Sends one opponent's round, changed by that opponent's fault if it is active. */
    private void send(ScriptedPeer author, long number, boolean withHash) {
        long session = creator.client().sessionId();
        ScriptedConnection link = author.link();
        if (author == oldSessionSender && isActive(OpponentFault.OLD_SESSION, number)) {
            Bytes stale = link.encode(author.signedRound(number, ~session, withHash));
            link.send(stale, transcriptText(OpponentFault.OLD_SESSION, number, "ROUND with another session ID"));
            return;
        }
        Round round = author.signedRound(number, session, withHash);
        if (author == badSigner && isActive(OpponentFault.BAD_SIGNATURE, number)) {
            Bytes forged = link.encode(round.withSignature(
                    round.signature().withBitFlipped(round.signature().size() - 1)));
            link.send(forged, transcriptText(OpponentFault.BAD_SIGNATURE, number, "ROUND with a bad signature"));
        } else if (author == relayedPeer && isActive(OpponentFault.RELAY, number)) {
            Bytes relayed = link.encode(new MessageFrom(author.client().peerId(), link.encode(round)));
            creator.link().send(relayed, transcriptText(OpponentFault.RELAY, number, "MESSAGE_FROM with a ROUND"));
        } else {
            link.send(
                    link.encode(round),
                    author == relayedPeer && withHash
                            ? transcriptText(OpponentFault.HASHES, number, "ROUND with a hash")
                            : "");
        }
    }

    /** Describes the first round of a fault. Later rounds get an empty text, which keeps them out of the transcript. */
    private static String transcriptText(OpponentFault fault, long number, String what) {
        return number == fault.firstRound ? what + ", from round " + number + " on" : "";
    }

    /** Returns the client's rounds, as the creator received them. */
    List<Round> clientRounds() {
        return creator.link().received().stream()
                .flatMap(each -> each.message() instanceof Round round ? Stream.of(round) : Stream.empty())
                .toList();
    }

    /** Returns the round in which the client closed the link to an opponent, or {@link #NEVER}. */
    long closeRound(ScriptedPeer opponent) {
        return closedInRound.getOrDefault(opponent, NEVER);
    }

    /**
     * Returns the round in which the client closed its connection to the server without LEAVE_LOBBY or GAME_END, or
     * {@link #NEVER}.
     */
    long crashRound() {
        return client.server().hasLeftOrEndedGame()
                        || client.serverDisconnectReason().isPresent()
                ? NEVER
                : disconnectedInRound;
    }
}
