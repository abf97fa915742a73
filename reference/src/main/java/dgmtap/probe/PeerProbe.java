package dgmtap.probe;

import dgmtap.dgmt.wire.Revision;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Plays server and opponents to one client, and tells its user what to do. If a case may have left the client unfit for
 * a later one, the user is asked to restart the client, and the later case runs in a fresh lobby.
 */
public final class PeerProbe implements AutoCloseable {
    private final Setting setting;
    private final Duration timeToCome;
    /** The results of the disruptive cases that have run in the current lobby. */
    private final List<Result> disruptions = new ArrayList<>();

    private Sitting sitting;
    /** The case whose trick has cut the current game short, once that case has been reported. */
    private @Nullable String gameStopper;

    /**
     * The instructions may be given on any thread.
     *
     * @param compatible whether the server departs from the specification as the programs of 2011 need
     * @param timeToCome how long the user may take to connect, and then to join
     */
    public PeerProbe(Setting setting, boolean compatible, Duration timeToCome, Consumer<String> instructions) {
        this.setting = setting;
        this.timeToCome = timeToCome;
        this.sitting = new Sitting(setting, compatible, timeToCome, instructions);
    }

    public static List<Case.Label> labels() {
        return PeerCases.all().stream().map(Case::label).toList();
    }

    /** On the host's thread. */
    public Endpoint listen(Endpoint local) throws IOException {
        return sitting.reception.listen(local);
    }

    /** Waits for the client. Empty if none says a hello that can be understood. */
    public Optional<Revision> meet() {
        try {
            return Optional.of(sitting.revision());
        } catch (Verdict toldByTheFirstCase) {
            return Optional.empty();
        }
    }

    public void run() {
        Revision revision = meet().orElse(Revision.LATEST);
        for (Case<Sitting> each : PeerCases.all()) {
            if (setting.picks().test(each.label()) && each.applies().test(revision)) {
                Result result = resultOf(each);
                remember(result);
                setting.results().accept(result);
            }
        }
    }

    private void remember(Result result) {
        String id = result.label().id();
        sitting.finished(id);
        if (PeerCases.isDisruptive(result.label()) && result.outcome() != Outcome.NOT_RUN) {
            disruptions.add(result);
        }
        // By the last trick, the game has shown all that the remaining cases need.
        sitting.playedBout()
                .flatMap(Bout::stoppedBy)
                .filter(trick -> trick != Trick.RELAY && trick.caseId.equals(id))
                .ifPresent(trick -> gameStopper = id);
    }

    private Result resultOf(Case<Sitting> each) {
        if (gameStopper != null) {
            moveToFreshLobby("The client stopped playing at " + gameStopper + ".");
        }
        Result result = attempt(each);
        if (!mayBeSpoiled(result)) {
            return result;
        }
        String suspects =
                disruptions.stream().map(earlier -> earlier.label().id()).collect(Collectors.joining(", "));
        String id = each.label().id();
        if (moveToFreshLobby("An earlier case (" + suspects + ") may have left the client unfit for " + id + ".")) {
            return attempt(each);
        } else if (result.outcome() == Outcome.NOT_RUN) {
            return result;
        }
        String found = result.found() + "; an earlier case (" + suspects + ") may be the cause, so try --from " + id;
        // A client that took every disruption well gives no reason to doubt the failure.
        return disruptions.stream().allMatch(earlier -> earlier.outcome() == Outcome.PASSED)
                ? new Result(each.label(), result.outcome(), result.expected(), found, result.transcript())
                : Result.notRun(each.label(), "it needs " + result.expected() + ", and found " + found);
    }

    /** Whether the client did not get as far as the case needs, in a lobby where a disruptive case has run. */
    private boolean mayBeSpoiled(Result result) {
        if (disruptions.isEmpty()) {
            return false;
        } else if (result.label().id().equals(PeerCases.PLAYS)) {
            return result.outcome() != Outcome.PASSED;
        }
        return result.outcome() == Outcome.NOT_RUN
                && sitting.playedBout().map(bout -> bout.rounds().isEmpty()).orElse(true);
    }

    /** Returns whether the client came. One that stays away is not asked again. */
    private boolean moveToFreshLobby(String reason) {
        gameStopper = null;
        if (!sitting.allowsNextVisit()) {
            return false;
        }
        sitting.instruct(reason + " Restart it within " + timeToCome.toSeconds() + " s, to go on in a fresh lobby.");
        Optional<Sitting> next = sitting.nextVisit();
        if (next.isPresent()) {
            sitting = next.get();
            disruptions.clear();
        } else {
            sitting.instruct("The client did not come back.");
            if (!sitting.hasGivenUp()) {
                sitting.giveUp("the client did not come back for a fresh lobby");
            }
        }
        return next.isPresent();
    }

    /** The cases of the game share its traffic. A client that has played may leave when it likes. */
    private Result attempt(Case<Sitting> each) {
        if (!sitting.hasPlayed()) {
            sitting.transcript.clear();
        }
        Case.Label label = each.label();
        Result result = sitting.transcript.conduct(label, () -> each.script().accept(sitting));
        if (sitting.hasPlayed() || sitting.hasGivenUp()) {
            return result;
        }
        Optional<String> expulsion = sitting.expulsion().map(reason -> "the server has dropped the client: " + reason);
        if (expulsion.isPresent()) {
            sitting.giveUp(expulsion.get());
            // Its cause is no fault of this case, unless this is the one about what the client sent.
            return label.id().equals(PeerCases.SENT_MESSAGES) ? result : Result.notRun(label, expulsion.get());
        } else if (sitting.hasLostClient() && result.outcome() != Outcome.CRASHED) {
            result = new Result(
                    label,
                    Outcome.CRASHED,
                    "the client to stay connected to the server",
                    "it has gone",
                    sitting.transcript.steps());
        }
        if (result.outcome() == Outcome.CRASHED) {
            sitting.giveUp("the client has been gone since " + label.id());
        }
        return result;
    }

    @Override
    public void close() {
        sitting.close();
    }
}
