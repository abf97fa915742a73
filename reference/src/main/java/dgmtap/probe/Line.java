package dgmtap.probe;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtContent;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.MalformedException;
import dgmtap.host.FramedLink;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One connection of a script: it sends, and waits for what is to come. Messages that nobody asks for are left aside.
 */
final class Line implements FramedLink.Receiver {
    /** How long to listen for something that must not come. */
    static final Duration QUIET = Duration.ofMillis(700);

    private static final int MAX_INBOX = 10_000;

    final FramedLink link;

    private final Setting setting;
    private final Stage stage;
    private final Transcript transcript;
    private final Channel channel;
    private final Revision revision;
    private final String name;
    private final List<Decoded> inbox = new ArrayList<>();
    private volatile @Nullable String ending;
    private final AtomicInteger frameCount = new AtomicInteger();
    private volatile Duration openedAt = Duration.ZERO;
    private volatile Duration lostAt = Duration.ZERO;
    private volatile boolean isClosed;
    private @Nullable StepListener listener;

    /** Hears of each thing that a script does on a connection, on the script's thread. */
    interface StepListener {
        /** May hold the script up. It is not called between steps that belong together. */
        void beforeStep();

        void step(Line line, Result.Step step);
    }

    Line(Setting setting, Transcript transcript, Channel channel, Revision revision, String name) {
        this.setting = setting;
        this.stage = setting.stage();
        this.transcript = transcript;
        this.channel = channel;
        this.revision = revision;
        this.name = name;
        this.link = new FramedLink(stage.host(), channel, this);
    }

    void reportStepsTo(StepListener stepListener) {
        listener = stepListener;
    }

    /** Without a tap it is not recorded. */
    Line dial(Endpoint remote, @Nullable Tap tap) {
        stage.run(() -> stage.host().connect(remote, tap == null ? link : tap.new Watched(link, Side.INITIATOR)));
        stage.await(() -> link.wasOpened() || ending != null, setting.patience());
        Verdict.require(
                stage.call(link::wasOpened), "a connection to " + remote, requireNonNullElse(ending, "no answer"));
        return this;
    }

    static String describe(Decoded decoded) {
        MalformedException fault = decoded.fault();
        return (decoded.typeName() + " "
                        + (fault == null
                                ? new DgmtContent(decoded, List.of()).summary()
                                : "that is malformed: " + fault.problem()))
                .strip();
    }

    Bytes encode(DgmtMessage message) {
        return Codec.encode(message, channel, revision);
    }

    void send(DgmtMessage message) {
        send(encode(message));
    }

    void send(Bytes frame) {
        send(frame, describe(Codec.decodeLeniently(frame, channel, revision)));
    }

    void send(Bytes bytes, String description) {
        beforeStep();
        sendAtOnce(bytes, description);
    }

    /** Sends without letting the listener wait first, as for the parts of one frame. */
    void sendAtOnce(Bytes bytes, String description) {
        if (!description.isEmpty()) {
            record("sends " + description, bytes);
        }
        stage.run(() -> link.send(bytes));
    }

    /** Sends a message on each connection, with as little time between them as possible. */
    static void sendTogether(Map<Line, DgmtMessage> messages) {
        Line first = messages.keySet().iterator().next();
        first.beforeStep();
        Map<Line, Bytes> frames = new LinkedHashMap<>();
        messages.forEach((line, message) -> {
            Bytes frame = line.encode(message);
            frames.put(line, frame);
            line.record("sends " + message.type() + ", as one of " + messages.size() + " at the same moment", frame);
        });
        first.stage.run(() -> frames.forEach((line, frame) -> line.link.send(frame)));
    }

    private void beforeStep() {
        if (listener != null) {
            listener.beforeStep();
        }
    }

    private void record(String action, Bytes bytes) {
        if (ending != null) {
            return;
        }
        Result.Step step = new Result.Step(name + " " + action, bytes);
        transcript.add(step.text(), bytes);
        if (listener != null) {
            listener.step(this, step);
        }
    }

    <T extends DgmtMessage> T ask(DgmtMessage request, Class<T> answer) {
        send(request);
        return expect(answer);
    }

    <T extends DgmtMessage> T expect(Class<T> kind) {
        return expect(kind, typeOf(kind), any -> true);
    }

    <T extends DgmtMessage> T expect(Class<T> kind, String what, Predicate<T> fits) {
        return expect(kind, what, fits, setting.patience());
    }

    <T extends DgmtMessage> T expect(Class<T> kind, String what, Predicate<T> fits, Duration limit) {
        return poll(kind, fits, limit).orElseThrow(() -> missed(what, limit));
    }

    Verdict missed(String what, Duration limit) {
        Bytes begun = stage.call(link::unfinished);
        return new Verdict(
                Outcome.FAILED,
                what + " to " + name,
                (ending != null ? "the connection ended: " + ending : "none in " + limit.toSeconds() + " s")
                        + (begun.isEmpty()
                                ? ""
                                : ", and a frame that stops after "
                                        + begun.first(32).hex()));
    }

    <T extends DgmtMessage> void expectNo(Class<T> kind, String what, Predicate<T> fits) {
        Optional<T> came = poll(kind, fits, QUIET);
        Verdict.require(
                came.isEmpty(),
                "no " + what + " to " + name,
                came.map(message -> (message.type() + " " + message.summary()).strip())
                        .orElse(""));
    }

    /** Takes the first that fits. One of the type that does not decode is a failure. */
    <T extends DgmtMessage> Optional<T> poll(Class<T> kind, Predicate<T> fits, Duration limit) {
        String type = typeOf(kind);
        Predicate<Decoded> isWanted = each ->
                each.typeName().equals(type) && (each.message() == null || fits.test(kind.cast(each.message())));
        Optional<Decoded> found = take(isWanted, limit);
        found.ifPresent(each -> Verdict.require(each.message() != null, "a well-formed " + type, describe(each)));
        return found.map(each -> kind.cast(each.message()));
    }

    /** Takes the first frame that is wanted, whether it decodes or not. */
    Optional<Decoded> take(Predicate<Decoded> isWanted, Duration limit) {
        hears(isWanted, limit);
        return stage.call(() -> inbox.stream().filter(isWanted).findFirst().filter(inbox::remove));
    }

    /** Waits for a frame, and leaves it where it is. */
    boolean hears(Predicate<Decoded> isWanted, Duration limit) {
        stage.await(() -> ending != null || inbox.stream().anyMatch(isWanted), limit);
        return heard().stream().anyMatch(isWanted);
    }

    /** The record {@code LoginReply} is the type {@code LOGIN_REPLY}. */
    private static String typeOf(Class<?> kind) {
        return kind.getSimpleName().replaceAll("(?<=.)(?=[A-Z])", "_").toUpperCase(Locale.ROOT);
    }

    /** All that has come and not been taken. */
    List<Decoded> heard() {
        return stage.call(() -> List.copyOf(inbox));
    }

    boolean hasEnded() {
        return ending != null;
    }

    boolean isOpen() {
        return ending == null && !isClosed;
    }

    /** Whether the other side ended the connection, no longer than this after it was made. */
    boolean wasLostWithin(Duration time) {
        return ending != null && lostAt.minus(openedAt).compareTo(time) <= 0;
    }

    int frameCount() {
        return frameCount.get();
    }

    /** Neither a frame has come, nor the end. */
    boolean isSilent() {
        return frameCount() == 0 && ending == null;
    }

    boolean endsWithin(Duration limit) {
        return stage.await(this::hasEnded, limit);
    }

    void requireEnd(String when) {
        Verdict.require(
                endsWithin(setting.patience()),
                "the connection to be closed " + when,
                "it is still open after " + setting.patience().toSeconds() + " s");
    }

    void requireOpen(String when) {
        Verdict.require(!endsWithin(QUIET), "the connection to stay open " + when, "it ended: " + ending);
    }

    /** Closes the connection as a step of the script. */
    void disconnect() {
        beforeStep();
        record("disconnects", Bytes.EMPTY);
        close();
    }

    void close() {
        isClosed = true;
        stage.run(link::close);
    }

    @Override
    public void opened() {
        openedAt = stage.host().now();
    }

    @Override
    public void frame(Bytes frame) {
        Decoded decoded = Codec.decodeLeniently(frame, channel, revision);
        frameCount.incrementAndGet();
        if (inbox.size() < MAX_INBOX) {
            inbox.add(decoded);
        }
        if (decoded.type() != MessageType.ROUND) {
            transcript.add(name + " gets " + describe(decoded), frame);
        }
    }

    @Override
    public void lost(String reason) {
        lostAt = stage.host().now();
        ending = reason;
        transcript.note(name + " loses its connection: " + reason);
    }

    @Override
    public String toString() {
        return name;
    }
}
