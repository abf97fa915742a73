package dgmtap.probe;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Revision;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tries cases on a server, each with clients of its own, for as long as the server stays up or comes back. */
public final class ServerProbe {
    final Setting setting;
    final Endpoint server;
    final Tap tap;

    private final ServerMonitor monitor;
    /** The type bytes that the server has been sent, beginning with that of the first hello. */
    private final Set<Bytes> sentTypes = new HashSet<>(Set.of(Bytes.fromHex("00")));

    private Revision revision = Revision.LATEST;
    private @Nullable Revision joinLayout;
    private boolean diesOfJoinAddress;
    private Duration timeToRestart = Duration.ZERO;
    private Consumer<String> log = line -> {};
    private boolean usesIdleConnection;

    /** The server cannot be probed at all. */
    public static final class UnreachableException extends Exception {
        UnreachableException(String reason) {
            super(reason, null, false, false);
        }
    }

    public ServerProbe(Setting setting, Endpoint server) {
        this.setting = setting;
        this.server = server;
        this.tap = new Tap(setting.stage().host(), setting.recording());
        this.monitor = new ServerMonitor(setting, server, tap);
    }

    /** In the order that they run: those that are likeliest to bring a server down, or to get us locked out, last. */
    static List<Case<Trial>> cases() {
        List<Case<Trial>> cases = new ArrayList<>();
        AccountCases.addTo(cases);
        LobbyCases.addTo(cases);
        GameCases.addTo(cases);
        RoughCases.addFramingTo(cases);
        GameCases.addRepeatedRequestTo(cases);
        PartingCases.addTo(cases);
        RoughCases.addFaultsTo(cases);
        return cases;
    }

    public static List<Case.Label> labels() {
        return cases().stream().map(Case::label).toList();
    }

    /**
     * Makes the probe wait for a server that is down, and then go on.
     *
     * @param limit how long to wait each time
     * @param progress takes a line about each wait
     */
    public void awaitRestarts(Duration limit, Consumer<String> progress) {
        timeToRestart = limit;
        log = progress;
    }

    boolean awaitsRestart() {
        return !timeToRestart.isZero();
    }

    void log(String line) {
        log.accept(line);
    }

    /** Finds the newest revision that the server accepts, or makes sure of the given one. */
    public Revision meet(@Nullable Revision given) throws UnreachableException {
        List<String> refusals = new ArrayList<>();
        for (Revision candidate : given == null ? List.of(Revision.values()) : List.of(given)) {
            try (ServerMonitor.Hello hello = firstHello(candidate)) {
                Optional<String> refusal = hello.refusal();
                if (!hello.hasConnected()) {
                    refusals.add(refusal.orElseThrow());
                    break;
                } else if (refusal.isEmpty()) {
                    revision = candidate;
                    return candidate;
                }
                refusals.add(candidate + ": " + refusal.get());
            }
            // A server that dies of this version must not seem to refuse the next one too.
            setting.stage().pause(ServerMonitor.TIME_TO_DIE);
        }
        throw new UnreachableException(String.join("; ", refusals));
    }

    /** The server may still be starting, or may have died of the version that was tried before. */
    private ServerMonitor.Hello firstHello(Revision candidate) {
        AtomicReference<ServerMonitor.Hello> latest = new AtomicReference<>(monitor.sayHello(candidate));
        if (awaitsRestart() && !requireNonNull(latest.get()).hasConnected()) {
            log("the server is not up; waiting up to " + timeToRestart.toSeconds() + " s for it");
            monitor.poll(
                    () -> {
                        ServerMonitor.Hello hello = monitor.sayHello(candidate);
                        requireNonNull(latest.getAndSet(hello)).close();
                        return hello.hasConnected();
                    },
                    timeToRestart);
        }
        return requireNonNull(latest.get());
    }

    /** Sends JOIN_LOBBY without its address from the start, for a server that dies of the right one. */
    public void useShortJoin() {
        joinLayout = revision == Revision.V1_2_0_4 ? Revision.V1_2_0_3 : revision;
    }

    public void run() {
        usesIdleConnection = awaitsRestart() && monitor.keepsIdleClient(revision);
        // A new key shows a restart only if the server has given the old one twice.
        monitor.acceptsHello(revision);
        new ServerCaseRunner(this, setting.results())
                .run(cases().stream()
                        .filter(each -> setting.picks().test(each.label())
                                && each.applies().test(revision))
                        .toList());
    }

    /** Runs a case once. Its accounts and the server's key are its own, so it does not matter what a restart forgot. */
    ServerCaseRunner.Attempt attempt(Case<Trial> each, int firstSlowStep) {
        CrashDetector detector = new CrashDetector(setting.stage(), monitor, revision, sentTypes, firstSlowStep);
        if (usesIdleConnection) {
            detector.openIdleConnection();
        }
        Revision layoutBefore = joinLayout;
        Trial trial = new Trial(this, revision, detector);
        Result result =
                trial.transcript.conduct(each.label(), () -> each.script().accept(trial));
        CrashDetector.Crash crash = detector.finish(trial::close).orElse(null);
        if (crash != null) {
            // What was learnt from a dying server may be wrong.
            joinLayout = layoutBefore;
        }
        if (each.label().id().equals(LobbyCases.JOIN_ADDRESS_FIELD)) {
            diesOfJoinAddress = crash != null;
        }
        return new ServerCaseRunner.Attempt(each, result, trial.transcript.steps(), detector, crash);
    }

    /** Whether the server is up again after a crash. It waits for that, if it has been told to. */
    boolean isBackAfter(String caseId) {
        if (!awaitsRestart()) {
            return monitor.acceptsHello(revision);
        }
        String limit = timeToRestart.toSeconds() + " s";
        log("the server went down during " + caseId + "; waiting up to " + limit + " for it to come back");
        boolean isBack = monitor.poll(() -> monitor.acceptsHello(revision), timeToRestart);
        log(isBack ? "the server is back" : "the server did not come back in " + limit);
        return isBack;
    }

    /**
     * One server of 2011 announces 1.2.0.4 and reads the JOIN_LOBBY of 1.2.0.3. That is one fault, and fails one case.
     */
    Revision joinLayout(CrashDetector detector) {
        if (joinLayout == null) {
            joinLayout = revision;
            if (revision == Revision.V1_2_0_4) {
                detector.duringOneOffTest(() -> findJoinLayout(detector));
            }
        }
        return requireNonNull(joinLayout);
    }

    /** Returns whether the server takes either layout. */
    private boolean findJoinLayout(CrashDetector detector) {
        if (!diesOfJoinAddress && takesJoin(revision, detector)) {
            return true;
        }
        boolean takesShortForm = takesJoin(Revision.V1_2_0_3, detector);
        joinLayout = takesShortForm ? Revision.V1_2_0_3 : revision;
        return takesShortForm;
    }

    private boolean takesJoin(Revision layout, CrashDetector detector) {
        try (Trial trial = new Trial(this, revision, detector)) {
            LobbyCases.joinIsReadRightly(trial, layout);
            return true;
        } catch (Verdict refused) {
            return false;
        }
    }
}
