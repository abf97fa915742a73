package dgmtap.probe;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a server's cases in order, and decides which case each crash belongs to. A server may die a moment after a case
 * has ended, so a result is reported only once the next case has run.
 */
final class ServerCaseRunner {
    /** When a case is repeated, this many steps before the crash are taken slowly. */
    private static final int SLOW_STEPS = 3;

    private static final String NOT_REPEATED = "; it did not crash when the case was repeated";

    private final ServerProbe probe;
    private final Consumer<Result> results;
    /** The set-up steps of each case that the server has survived. */
    private final List<List<String>> survivedSetUps = new ArrayList<>();

    private @Nullable Attempt unreported;
    /** The case since which the server has been down. */
    private @Nullable String downSince;

    /**
     * One run of a case.
     *
     * @param result what its script made of the server, regardless of a crash
     */
    record Attempt(
            Case<Trial> subject,
            Result result,
            List<Result.Step> transcript,
            CrashDetector detector,
            CrashDetector.@Nullable Crash crash) {
        String id() {
            return subject.label().id();
        }

        Result asCrash(String remark) {
            CrashDetector.Crash own = requireNonNull(crash);
            String found = own.found() + (own.cause() == null ? "; it was down before this case began" : remark);
            return new Result(subject.label(), Outcome.CRASHED, own.expected(), found, transcript, own.cause());
        }

        /** This case's result, if a crash that was seen in the next case is its doing. */
        Result asLateCrash(Attempt next, String remark) {
            return new Result(
                    subject.label(),
                    Outcome.CRASHED,
                    "the server to stay up",
                    "it went down just after this case, before " + next.id() + " had sent anything new" + remark,
                    transcript,
                    detector.lastMessage());
        }
    }

    ServerCaseRunner(ServerProbe probe, Consumer<Result> results) {
        this.probe = probe;
        this.results = results;
    }

    void run(List<Case<Trial>> cases) {
        cases.forEach(this::run);
        reportPrevious();
    }

    private void run(Case<Trial> each) {
        if (downSince != null) {
            reportPrevious();
            results.accept(Result.notRun(each.label(), "the server has been down since " + downSince));
            return;
        }
        Attempt attempt = probe.attempt(each, CrashDetector.NO_SLOW_STEPS);
        if (attempt.crash == null) {
            reportPrevious();
            unreported = attempt;
            survivedSetUps.add(attempt.detector.setUpSteps());
            return;
        }
        boolean isBack = probe.isBackAfter(attempt.id());
        boolean canRepeat = isBack && probe.awaitsRestart();
        if (unreported != null && hasSentNothingNew(attempt)) {
            downSince = isBack ? null : unreported.id();
            if (!canRepeat || !crashesAgain(unreported)) {
                replacePrevious(unreported.asLateCrash(attempt, canRepeat ? NOT_REPEATED : ""));
            }
            run(each);
        } else if (canRepeat) {
            confirmByRepeating(attempt);
        } else {
            downSince = isBack ? null : attempt.id();
            reportPrevious();
            results.accept(attempt.asCrash(""));
        }
    }

    /** Whether the case got no further than set-up steps that the server has survived in an earlier one. */
    private boolean hasSentNothingNew(Attempt attempt) {
        return attempt.detector
                .onlySetUp()
                .filter(steps -> survivedSetUps.stream().anyMatch(old -> Collections.indexOfSubList(old, steps) == 0))
                .isPresent();
    }

    /** Repeats the case on the restarted server. If that does no harm, repeats the case before it. */
    private void confirmByRepeating(Attempt crashed) {
        Attempt again = repeat(crashed);
        if (again.crash != null) {
            reportPrevious();
            results.accept(again.asCrash(""));
            awaitRestartAfter(again);
        } else if (unreported != null && crashesAgain(unreported)) {
            unreported = again;
        } else {
            reportPrevious();
            results.accept(crashed.asCrash(NOT_REPEATED + ", so timing or earlier cases play a part"));
        }
    }

    /** Repeats the previous case, and reports it as crashed if it brings the server down. */
    private boolean crashesAgain(Attempt previous) {
        Attempt again = repeat(previous);
        if (again.crash != null) {
            replacePrevious(again.asCrash(""));
            awaitRestartAfter(again);
        }
        return again.crash != null;
    }

    private Attempt repeat(Attempt first) {
        probe.log("repeating " + first.id() + " slowly, to find the cause of the crash");
        return probe.attempt(first.subject, Math.max(1, first.detector.stepCount() - SLOW_STEPS));
    }

    private void awaitRestartAfter(Attempt crashed) {
        downSince = probe.isBackAfter(crashed.id()) ? null : crashed.id();
    }

    private void reportPrevious() {
        if (unreported != null) {
            replacePrevious(unreported.result);
        }
    }

    private void replacePrevious(Result result) {
        unreported = null;
        results.accept(result);
    }
}
