package dgmtap.replay;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.Analysis;
import dgmtap.probe.recording.LinkRecorder;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.LinkHandler;
import dgmtap.replay.script.Script;
import dgmtap.replay.script.Step;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Takes the steps of a script in order. A client's step waits until all replies that the recording has before it, on
 * any connection, have arrived or timed out. Call its methods on the host's thread.
 */
public final class Replay {
    /** Lets the server handle a step that it does not answer, before a step on another connection can overtake it. */
    private static final Duration HEAD_START = Duration.ofMillis(20);

    /** How long to listen for further replies after the last step. */
    private static final Duration LAST_WAIT = Duration.ofMillis(200);

    private static final Duration KEEP_ALIVE_CHECK = Duration.ofSeconds(1);

    /** After this many steps in a row have timed out, with no reply between, the server is taken to hang. */
    private static final int MAX_TIMEOUTS = 3;

    /** The server may send this much more than twice what the recording has. */
    private static final long SPARE_BYTES = 4 << 20;

    /** A connection may hold this many more unpaired replies than it has steps. */
    private static final int SPARE_REPLIES = 1000;

    final Host host;
    final Script script;
    final ReplaySettings settings;
    final Mapping mapping;
    final Results results;

    private final Consumer<ReplayResult> whenDone;
    private final LinkRecorder recorder;
    private final List<Step> steps;
    private final Map<Long, List<Step>> stepsByConnection;
    private final Map<Long, ReplayedClient> clients = new LinkedHashMap<>();
    private final int lastRequestIndex;
    private Host.Cancellable timer = Host.Cancellable.NOTHING;
    private Host.Cancellable keepAliveTimer = Host.Cancellable.NOTHING;
    private Action lastAction;
    private int nextIndex;
    private long allowedByteCount;
    private int timeoutCount;
    private int lastTimeoutIndex;
    private boolean isAnswered;
    private @Nullable Duration endTime;
    private boolean isOver;

    /** A client's step, and when it was taken by the host's clock. */
    record Action(Step step, Duration time) {
        /** Returns when a later step is due at the recorded speed. */
        Duration timeOf(Step later) {
            return time.plus(later.since(step));
        }
    }

    /** Creates a replay. {@code whenDone} is called once, on the host's thread, when all its sockets are closed. */
    public Replay(Host host, Script script, Mapping mapping, ReplaySettings settings, Consumer<ReplayResult> whenDone) {
        this.host = host;
        this.script = script;
        this.mapping = mapping;
        this.settings = settings;
        this.whenDone = whenDone;
        this.results = new Results(script, mapping);
        this.recorder = new LinkRecorder(host, settings.recording());
        this.steps = script.steps();
        this.stepsByConnection = steps.stream().collect(Collectors.groupingBy(Step::connection));
        this.lastRequestIndex = steps.stream().map(Step::kind).toList().lastIndexOf(Step.Kind.SEND);
        this.lastAction = new Action(steps.get(0), host.now());
        this.allowedByteCount = SPARE_BYTES
                + 2
                        * steps.stream()
                                .filter(step -> step.kind() == Step.Kind.REPLY)
                                .mapToLong(step -> step.event().bytes().size())
                                .sum();
    }

    public void start() {
        Protocol protocol = script.protocol();
        Map<Port, Protocol> byPort = new HashMap<>();
        int port = settings.upstream().port();
        stepsByConnection
                .keySet()
                .forEach(number -> byPort.put(number < 0 ? Port.udp(port) : Port.tcp(port), protocol));
        recorder.beginAnalysis(new Analysis(List.of(protocol), byPort, results));
        mapping.prepare(new Mapping.SetUp(host, this::dial, settings.timeout(), results::note), () -> {
            sendKeepAlives();
            wake();
        });
    }

    /** Ends the replay early, with the result so far. That is no pass, and {@code reason} says why. */
    public void stop(String reason) {
        finish(false, reason);
    }

    private void dial(LinkHandler handler) {
        if (!isOver) {
            host.connect(settings.upstream(), recorder.wrap(handler, Side.INITIATOR));
        }
    }

    ClientSocket open(boolean isUdp, ClientSocket.Receiver receiver) {
        if (isUdp) {
            return new ClientSocket.Udp(host, settings.upstream(), recorder, receiver);
        }
        ClientSocket.Tcp socket = new ClientSocket.Tcp(script.protocol().framing(), receiver);
        dial(socket);
        return socket;
    }

    private void sendKeepAlives() {
        if (!isOver) {
            clients.values().forEach(ReplayedClient::keepAlive);
            keepAliveTimer = host.after(KEEP_ALIVE_CHECK, this::sendKeepAlives);
        }
    }

    /** Makes the replay look again at what it is waiting for. */
    void wake() {
        wakeAt(host.now());
    }

    private void wakeAt(Duration time) {
        timer.cancel();
        if (!isOver) {
            timer = host.after(time.minus(host.now()), this::proceed);
        }
    }

    private void proceed() {
        while (nextIndex < steps.size() && !steps.get(nextIndex).kind().isByClient()) {
            takeNextStep();
        }
        Optional<Duration> waitsUntil = clients.values().stream()
                .flatMap(client -> client.settle().stream())
                .min(Duration::compareTo);
        clients.values().removeIf(ReplayedClient::isFinished);
        if (timeoutCount >= MAX_TIMEOUTS) {
            results.note("the server has stopped answering, so the replay ends at "
                    + lastAction.step.moment().packetName());
            finish(false, null);
        } else if (waitsUntil.isPresent()) {
            wakeAt(waitsUntil.get());
        } else if (nextIndex < steps.size()) {
            actWhenDue(steps.get(nextIndex));
        } else if (endTime == null && !clients.isEmpty()) {
            endTime = host.now().plus(LAST_WAIT);
            wakeAt(endTime);
        } else if (endTime != null && host.now().compareTo(endTime) < 0) {
            wakeAt(endTime);
        } else {
            finish(true, null);
        }
    }

    private void actWhenDue(Step step) {
        if (step.kind() != Step.Kind.OPEN && !clients.containsKey(step.connection())) {
            nextIndex++;
            wake();
            return;
        }
        Duration pause = Duration.ofNanos((long) (step.since(lastAction.step).toNanos() / settings.speed()));
        boolean mayOvertake = !isAnswered
                && step.connection() != lastAction.step.connection()
                && step.connection() >= 0
                && lastAction.step.kind() != Step.Kind.OPEN;
        Duration due = lastAction.time.plus(mayOvertake ? Collections.max(List.of(pause, HEAD_START)) : pause);
        if (nextIndex > 0 && host.now().compareTo(due) < 0) {
            wakeAt(due);
            return;
        }
        if (step.kind() == Step.Kind.OPEN) {
            clients.put(
                    step.connection(),
                    new ReplayedClient(this, requireNonNull(stepsByConnection.get(step.connection()))));
        }
        ReplayedClient client = requireNonNull(clients.get(step.connection()));
        do {
            takeNextStep();
        } while (nextIndex < steps.size() && shareAPacket(step, steps.get(nextIndex)));
        client.flush();
        lastAction = new Action(steps.get(nextIndex - 1), host.now());
        isAnswered = false;
        wake();
    }

    private static boolean shareAPacket(Step step, Step next) {
        return step.kind() == Step.Kind.SEND
                && next.kind() == Step.Kind.SEND
                && step.connection() == next.connection()
                && step.moment().position() == next.moment().position();
    }

    private void takeNextStep() {
        ReplayedClient client = clients.get(steps.get(nextIndex++).connection());
        if (client != null && !client.isFinished()) {
            client.takeNextStep();
        }
    }

    Action lastAction() {
        return lastAction;
    }

    /** Whether the clients have sent all that they sent in the recording. */
    boolean isAfterLastRequest() {
        return nextIndex > lastRequestIndex;
    }

    void answered() {
        isAnswered = true;
        timeoutCount = 0;
    }

    void timedOut() {
        timeoutCount += nextIndex == lastTimeoutIndex ? 0 : 1;
        lastTimeoutIndex = nextIndex;
    }

    void received(int byteCount) {
        allowedByteCount -= byteCount;
        if (allowedByteCount < 0) {
            flooded();
        }
    }

    /** Takes the number of replies that a connection holds unpaired, and the number of its steps. */
    void holds(int unpairedCount, int stepCount) {
        if (unpairedCount > stepCount + SPARE_REPLIES) {
            flooded();
        }
    }

    private void flooded() {
        if (!isOver) {
            results.add(
                    Difference.Kind.FLOOD,
                    lastAction.step,
                    "the server sends far more than in the recording, so the replay ends here");
            finish(false, null);
        }
    }

    void refused(Step opening, String reason) {
        if (results.connectionCount == 0) {
            end(false);
            whenDone.accept(Results.unreachable(reason));
        } else if (opening.connection() < 0) {
            stop("no further UDP socket could be opened: " + reason);
        } else {
            results.add(Difference.Kind.REFUSED, opening, "the replay ends, as it cannot connect any more: " + reason);
            finish(false, null);
        }
    }

    private void finish(boolean isAtEnd, @Nullable String whyStopped) {
        if (!isOver) {
            end(isAtEnd);
            whenDone.accept(results.finish(recorder.endAnalysis(), whyStopped));
        }
    }

    private void end(boolean isAtEnd) {
        isOver = true;
        timer.cancel();
        keepAliveTimer.cancel();
        clients.values().stream().filter(client -> !client.isFinished()).forEach(client -> client.finish(isAtEnd));
    }
}
