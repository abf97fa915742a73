package dgmtap.reference.dgmt.probe;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.probe.Outcome;
import dgmtap.probe.ScriptRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The members who join the lobby after the client under test. Whoever has a link to it stays for the game, so that a
 * client that cannot bear a leave is still tried on the rest.
 */
final class Company implements AutoCloseable {
    /** Long enough for the client to have the server's notice of a join or a leave. */
    static final Duration NOTICE_TIME = Duration.ofMillis(300);

    private static final Duration TIME_TO_LOAD = Duration.ofSeconds(62);

    private final Sitting sitting;
    private final ScriptRunner stage;
    private final List<Opponent> members = new ArrayList<>();
    private final Once<Opponent> first = new Once<>(() -> newcomer().linked(true));

    Company(Sitting sitting) {
        this.sitting = sitting;
        this.stage = sitting.setting.stage();
    }

    /** The creator, and then the members. */
    List<Opponent> players() {
        return Stream.concat(Stream.of(sitting.host()), members.stream()).toList();
    }

    /** The first to shake hands with the client, which shows that it can. */
    Opponent first() {
        return first.get();
    }

    /** A new member, of whom the client has been told, unless the server's messages are being withheld. */
    Opponent newcomer() {
        Verdict.given(sitting::subjectKey);
        sitting.linkHostIfPossible();
        int keyNumber = IntStream.iterate(1, number -> number + 1)
                .filter(number -> members.stream().noneMatch(member -> member.keyNumber == number))
                .findFirst()
                .orElseThrow();
        Opponent opponent = Verdict.given(() -> sitting.newOpponent(keyNumber));
        members.add(opponent);
        Verdict.given(() -> opponent.client.joined(sitting.host().client.lobbyId, ""));
        stage.pause(NOTICE_TIME);
        return opponent;
    }

    /** A client that hangs keeps its sockets open, so only its answer to one more member shows that it is alive. */
    void requireAnswer() {
        Opponent witness = newcomer();
        try {
            witness.linked(true);
        } catch (Verdict failure) {
            if (witness.isIgnored()) {
                throw new Verdict(Outcome.CRASHED, "a handshake with the next member, as before", failure.found);
            }
        }
    }

    void dismissUnlinked() {
        dismiss(member -> member.standing() == Opponent.Standing.UNLINKED);
    }

    /** Returns how many have gone. The pauses tell a death by their leaving from one by what came before. */
    private int dismiss(Predicate<Opponent> isToGo) {
        stage.pause(NOTICE_TIME);
        List<Opponent> leavers = members.stream().filter(isToGo).toList();
        if (leavers.isEmpty() || sitting.hasLostClient()) {
            return 0;
        }
        for (Opponent member : leavers) {
            members.remove(member);
            sitting.transcript.note(member.client.displayName() + " leaves the lobby");
            member.close();
        }
        stage.pause(NOTICE_TIME);
        if (sitting.hasLostClient()) {
            throw new Verdict(
                    Outcome.CRASHED, "the client to stay when a member leaves afterwards", "it went on that notice");
        }
        return leavers.size();
    }

    /** So many with a rightful link, who are brought in if need be. */
    List<Opponent> linked(int count) {
        dismissUnlinked();
        List<Opponent> linked = new ArrayList<>(members.stream()
                .filter(member -> member.standing() == Opponent.Standing.LINKED)
                .limit(count)
                .toList());
        while (linked.size() < count) {
            linked.add(Verdict.given(() -> newcomer().linked(true)));
        }
        return linked;
    }

    /**
     * A client that has left a faulty handshake open may count it as a link, or may wait for a better one. If it waits,
     * honest members take those peer IDs, since a leave may not be enough to make it forget them.
     */
    void beginGame() {
        if (loads()) {
            return;
        }
        int vacancies = dismiss(member -> member.standing() != Opponent.Standing.LINKED);
        for (int i = 0; i < vacancies; i++) {
            Verdict.given(() -> newcomer().linked(true));
        }
        Verdict.require(
                vacancies > 0 && loads(),
                "a successful LOADED_GAME from the client within 60 s",
                "the game was called off"
                        + (sitting.isCompatible ? "" : "; the Java client of 2011 needs --compat 2011"));
    }

    private boolean loads() {
        Line creator = sitting.host().client.line;
        creator.send(new StartGame());
        for (Opponent each : players()) {
            each.client.line.expect(LoadGame.class);
            each.client.line.send(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        }
        Predicate<Decoded> isOutcome = each -> each.message() instanceof BeginGame
                || (each.message() instanceof GameStarting answer && answer.isRefusal());
        // Only a long wait calls for keep-alives, which some clients take badly.
        if (!creator.hears(isOutcome, sitting.setting.patience()) && !sitting.isCompatible) {
            stage.run(() -> players().forEach(each -> each.link().link.sendKeepAlives(true)));
        }
        return creator.take(isOutcome, TIME_TO_LOAD)
                .filter(each -> each.message() instanceof BeginGame)
                .isPresent();
    }

    @Override
    public void close() {
        members.forEach(Opponent::close);
    }
}
