package dgmtap.probe;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Revision;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows one run of one case, to find out whether the server crashed and at which step.
 *
 * <p>If a step gets no answer, or is the first message of its type, the next one waits until a hello has shown that
 * the server is still up. The cause of a crash is therefore the last step taken while the server was known to be up.
 *
 * <p>A server that is restarted quickly may answer that hello. A restart is recognised by the loss of every connection,
 * together with a new key, a refused connection, or the loss of an idle connection that is kept for this purpose.
 */
final class CrashDetector implements Line.StepListener {
    /** For a run in which no step is given extra time. */
    static final int NO_SLOW_STEPS = Integer.MAX_VALUE;

    private static final int TYPE_OFFSET = 6;
    private static final Duration SHORT_WAIT = Duration.ofMillis(50);
    private static final Duration LONG_WAIT = Duration.ofSeconds(1);
    private static final Duration WAIT_AFTER_SLOW_RUN = Duration.ofSeconds(3);
    /** A server may drop a connection that has been idle for longer. */
    private static final Duration LONGEST_IDLE_TIME = Duration.ofSeconds(30);

    private final Stage stage;
    private final ServerMonitor monitor;
    private final Revision revision;
    private final int firstSlowStep;
    private final Set<Bytes> sentTypes;
    /** The connections on which the server was spoken to before any crash. */
    private final Set<Line> lines = new LinkedHashSet<>();

    private final List<Line> helloLines = new ArrayList<>();
    private final List<String> setUpSteps = new ArrayList<>();
    private @Nullable Line idleLine;
    private @Nullable Line lastSender;
    private Result.@Nullable Step lastStep;
    private Result.@Nullable Step lastMessage;
    private int stepCount;
    private int setUpDepth;
    private int framesBeforeLastStep;
    private int framesBeforeOutage;
    private boolean isNewType;
    private boolean hasLeftSetUp;
    private boolean seemsDown;
    private boolean wasRefused;
    private @Nullable String restartEvidence;

    /**
     * A crash.
     *
     * @param cause null if the server was down before the first step
     */
    record Crash(String expected, String found, Result.@Nullable Step cause) {}

    /**
     * Begins to follow a run.
     *
     * @param sentTypes the type bytes that the server has been sent in any case; this run adds its own
     * @param firstSlowStep from this step on, the server gets more time to die after each, whether it answers or not
     */
    CrashDetector(Stage stage, ServerMonitor monitor, Revision revision, Set<Bytes> sentTypes, int firstSlowStep) {
        this.sentTypes = sentTypes;
        this.stage = stage;
        this.monitor = monitor;
        this.revision = revision;
        this.firstSlowStep = firstSlowStep;
    }

    void openIdleConnection() {
        ServerMonitor.Hello hello = monitor.sayHello(revision);
        helloLines.add(hello.line());
        idleLine = hello.refusal().isEmpty() ? hello.line() : null;
    }

    /** Runs steps that many cases take in the same way, such as a login. */
    <T> T duringSetUp(Supplier<T> steps) {
        setUpDepth++;
        try {
            return steps.get();
        } finally {
            setUpDepth--;
        }
    }

    /** Runs a test that is made only once in a run of the probe. If it works, its steps are not listed as set-up. */
    boolean duringOneOffTest(BooleanSupplier test) {
        int stepsBefore = setUpSteps.size();
        boolean hasWorked = test.getAsBoolean();
        if (hasWorked) {
            setUpSteps.subList(stepsBefore, setUpSteps.size()).clear();
        }
        return hasWorked;
    }

    /** The steps taken, if all were set-up. Two runs that have done the same give equal lists. */
    Optional<List<String>> onlySetUp() {
        return hasLeftSetUp ? Optional.empty() : Optional.of(setUpSteps());
    }

    /** The set-up steps that came before any other. */
    List<String> setUpSteps() {
        return List.copyOf(setUpSteps);
    }

    int stepCount() {
        return stepCount;
    }

    Result.@Nullable Step lastMessage() {
        return lastMessage;
    }

    @Override
    public void beforeStep() {
        if (stepCount >= firstSlowStep || isNewType) {
            check(LONG_WAIT);
        } else if (lastSender != null && (lastSender.frameCount() == framesBeforeLastStep || hasLostIdleLine())) {
            check(SHORT_WAIT);
        }
    }

    @Override
    public void step(Line line, Result.Step step) {
        if (isDown()) {
            return;
        }
        hasLeftSetUp |= setUpDepth == 0;
        if (!hasLeftSetUp) {
            setUpSteps.add(
                    line + " sends " + step.bytes().first(TYPE_OFFSET + 1).hex());
        }
        stepCount++;
        isNewType =
                step.bytes().size() > TYPE_OFFSET && sentTypes.add(step.bytes().slice(TYPE_OFFSET, TYPE_OFFSET + 1));
        lines.add(line);
        lastSender = line;
        framesBeforeLastStep = line.frameCount();
        lastStep = step;
        lastMessage = step;
    }

    /** A server that missed a hello but has since answered on an older connection was only busy. */
    private boolean isDown() {
        seemsDown &= frameCount() == framesBeforeOutage;
        return seemsDown || restartEvidence != null;
    }

    private int frameCount() {
        return lines.stream().mapToInt(Line::frameCount).sum();
    }

    private boolean hasLostIdleLine() {
        return idleLine != null && idleLine.wasLostWithin(LONGEST_IDLE_TIME);
    }

    private void check(Duration wait) {
        if (isDown()) {
            return;
        }
        stage.await(this::hasLostIdleLine, wait);
        // The connection stays open, since closing it would be one more thing that the server could die of.
        ServerMonitor.Hello hello = monitor.sayHello(revision);
        helloLines.add(hello.line());
        lookForRestart(hello);
        seemsDown = !hello.isAnswered();
        framesBeforeOutage = frameCount();
    }

    private void lookForRestart(ServerMonitor.Hello hello) {
        wasRefused |= !hello.hasConnected();
        boolean hasLostOne = lines.stream().anyMatch(Line::hasEnded);
        String evidence;
        if (hasLostOne && hello.hasNewKey()) {
            evidence = "came back with a new key";
        } else if (hasLostOne && wasRefused && hello.isAnswered()) {
            evidence = "refused new ones for a while";
        } else if (hasLostIdleLine()) {
            evidence = "an idle client's too, as a restart does";
        } else {
            return;
        }
        if (!stage.await(() -> lines.stream().noneMatch(Line::isOpen), ServerMonitor.TIME_TO_DIE)) {
            // One connection has outlasted the event, so it was no restart.
            idleLine = null;
            wasRefused = false;
        } else if (restartEvidence == null) {
            restartEvidence = "it dropped every connection, and " + evidence;
        }
    }

    /** Ends the run: has the case's connections closed, and looks at the server before and after that. */
    Optional<Crash> finish(Runnable closeConnections) {
        boolean isSlow = firstSlowStep != NO_SLOW_STEPS;
        check(isSlow ? WAIT_AFTER_SLOW_RUN : isNewType ? LONG_WAIT : SHORT_WAIT);
        if (!isDown() && lastMessage != null) {
            stepCount++;
            hasLeftSetUp = true;
            lastStep = new Result.Step("the clients disconnect, after " + lastMessage.text(), Bytes.EMPTY);
        }
        closeConnections.run();
        helloLines.stream().filter(line -> line != idleLine).forEach(Line::close);
        stage.await(this::hasLostIdleLine, isSlow ? WAIT_AFTER_SLOW_RUN : ServerMonitor.TIME_TO_DIE);
        Optional<String> outage = outage().flatMap(once -> outage());
        helloLines.forEach(Line::close);
        return outage.map(found -> new Crash("the server to answer a new client's hello afterwards", found, lastStep))
                .or(() -> Optional.ofNullable(restartEvidence)
                        .map(found -> new Crash("the server to stay up", found, lastStep)));
    }

    private Optional<String> outage() {
        try (ServerMonitor.Hello hello = monitor.sayHello(revision)) {
            lookForRestart(hello);
            return hello.isAnswered() ? Optional.empty() : Optional.of(hello.problem());
        }
    }
}
