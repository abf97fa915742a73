package dgmtap.reference.dgmt.probe.peer;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.require;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.probe.NotPassedException;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.ScriptRunner;
import dgmtap.probe.SetupStep;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The members that the probe adds to the lobby after the client under test has joined. A member whose link to the
 * client is open stays for the game, so that a client that crashes when a member leaves is still tested on the other
 * cases. Call the methods on the script's thread.
 */
final class ScriptedMembers implements AutoCloseable {
    /** How long the client is given to process the server's UPDATE_CLIENT_STATUS for a join or a leave. */
    static final Duration STATUS_UPDATE_TIME = Duration.ofMillis(300);

    /** The 60 s after which the server calls a game off, and a margin. */
    private static final Duration TIME_TO_LOAD = Duration.ofSeconds(62);

    private final ProbeSettings settings;
    private final ClientUnderTest client;
    private final boolean compatible;
    private final ScriptRunner runner;
    private final List<ScriptedPeer> members = new ArrayList<>();
    /** Which of the probe's keys each member has, so that no two have the same. The creator has key 0. */
    private final Map<ScriptedPeer, Integer> keyNumbers = new HashMap<>();

    private final SetupStep<ScriptedPeer> firstLinked =
            new SetupStep<>(() -> addMember().shakeHandsAsLaterMember());

    ScriptedMembers(ProbeSettings settings, ClientUnderTest client, boolean compatible) {
        this.settings = settings;
        this.client = client;
        this.compatible = compatible;
        this.runner = settings.runner();
    }

    /** Returns the creator, and then the members in the order in which they joined. */
    List<ScriptedPeer> players() {
        return Stream.concat(Stream.of(client.creator()), members.stream()).toList();
    }

    /** Returns the member that made the first correct handshake with the client, and adds it on the first call. */
    ScriptedPeer firstLinked() {
        return firstLinked.get();
    }

    /**
     * Adds a member without a link. On return the client has been told of the join, unless the server's output is being
     * held.
     */
    ScriptedPeer addMember() {
        given(client::joinedWithKey);
        client.linkCreatorIfPossible();
        int keyNumber = IntStream.iterate(1, number -> number + 1)
                .filter(number -> !keyNumbers.containsValue(number))
                .findFirst()
                .orElseThrow();
        ScriptedPeer member = given(() -> client.newPeer(keyNumber));
        members.add(member);
        keyNumbers.put(member, keyNumber);
        given(() -> member.client().joinOrFail(client.creator().client().lobbyId(), ""));
        runner.pause(STATUS_UPDATE_TIME);
        return member;
    }

    /**
     * Ends the case as crashed if the client ignores the handshake of one more member. A client that hangs keeps its
     * sockets open, so only a response shows that it is still running.
     */
    void requireClientResponds() {
        ScriptedPeer member = addMember();
        try {
            member.shakeHandsAsLaterMember();
        } catch (NotPassedException failure) {
            if (member.isIgnored()) {
                throw NotPassedException.crashed("a handshake with the next member, as before", failure.found());
            }
        }
    }

    /** Makes the members without an open link leave. Ends the case as crashed if the client then disconnects. */
    void removeUnlinked() {
        remove(member -> member.linkState() == ScriptedPeer.LinkState.UNLINKED);
    }

    /**
     * Makes the chosen members leave, and returns how many did. It pauses before and after, to tell a crash caused by
     * the leave from one caused by the preceding case.
     */
    private int remove(Predicate<ScriptedPeer> shouldLeave) {
        runner.pause(STATUS_UPDATE_TIME);
        List<ScriptedPeer> leavers = members.stream().filter(shouldLeave).toList();
        if (leavers.isEmpty() || client.hasDisconnected()) {
            return 0;
        }
        for (ScriptedPeer member : leavers) {
            members.remove(member);
            keyNumbers.remove(member);
            client.transcript().note(member.client().displayName() + " leaves the lobby");
            member.close();
        }
        runner.pause(STATUS_UPDATE_TIME);
        if (client.hasDisconnected()) {
            throw NotPassedException.crashed(
                    "the client to stay when a member leaves afterwards", "it went on that notice");
        }
        return leavers.size();
    }

    /** Returns that many members that have made a correct handshake, and adds members if there are too few. */
    List<ScriptedPeer> linkedMembers(int count) {
        removeUnlinked();
        List<ScriptedPeer> linked = new ArrayList<>(members.stream()
                .filter(member -> member.linkState() == ScriptedPeer.LinkState.LINKED)
                .limit(count)
                .toList());
        while (linked.size() < count) {
            linked.add(given(() -> addMember().shakeHandsAsLaterMember()));
        }
        return linked;
    }

    /**
     * Starts a game, and fails the case unless it begins.
     *
     * <p>A client that has left a link open after a faulty handshake may count it as working, or may wait for a correct
     * handshake from that peer ID. So if the first start fails, correct members take over those peer IDs, and the game
     * is started again. Making the faulty members leave is not enough for every client.
     */
    void beginGame() {
        if (startAndLoad()) {
            return;
        }
        int removedCount = remove(member -> member.linkState() != ScriptedPeer.LinkState.LINKED);
        for (int i = 0; i < removedCount; i++) {
            given(() -> addMember().shakeHandsAsLaterMember());
        }
        require(
                removedCount > 0 && startAndLoad(),
                "a successful LOADED_GAME from the client within 60 s",
                "the game was called off" + (compatible ? "" : "; the Java client of 2011 needs --compat 2011"));
    }

    /** Starts a game, reports that every scripted player has loaded it, and returns whether BEGIN_GAME came. */
    private boolean startAndLoad() {
        ScriptedConnection creator = client.creator().client().connection();
        creator.send(new StartGame());
        for (ScriptedPeer each : players()) {
            each.client().connection().expect(LoadGame.class);
            each.client().connection().send(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        }
        Predicate<Decoded> isOutcome = each -> each.message() instanceof BeginGame
                || (each.message() instanceof GameStarting reply && reply.isRefusal());
        // Some clients fail on a keep-alive from a peer, so send them only if loading takes long enough to need them.
        if (!creator.awaitFrame(isOutcome, settings.timeout()) && !compatible) {
            runner.run(() -> players().forEach(each -> each.link().link().sendKeepAlives(true)));
        }
        return creator.take(isOutcome, TIME_TO_LOAD)
                .filter(each -> each.message() instanceof BeginGame)
                .isPresent();
    }

    @Override
    public void close() {
        members.forEach(ScriptedPeer::close);
    }
}
