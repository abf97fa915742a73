package dgmtap.reference.dgmt.probe.script;

import static dgmtap.probe.CaseAssertions.require;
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
import dgmtap.probe.NotPassedException;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.ScriptRunner;
import dgmtap.probe.Transcript;
import dgmtap.probe.recording.LinkRecorder;
import dgmtap.reference.dgmt.link.DgmtLink;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One TCP connection that a script drives: it sends a message, and blocks until the expected one has come. Received
 * frames wait in an inbox until a script takes them, so unexpected ones do no harm.
 *
 * <p>Call its methods on the script's thread, except those of the receiver, which the host calls. Those that begin with
 * {@code expect} or {@code require} throw {@link NotPassedException} to fail the case.
 */
public final class ScriptedConnection implements DgmtLink.Receiver {
    /** How long a script waits before it concludes that something does not happen. */
    public static final Duration QUIET_PERIOD = Duration.ofMillis(700);

    private static final int MAX_INBOX = 10_000;

    private final DgmtLink link;
    private final ProbeSettings settings;
    private final ScriptRunner runner;
    private final Transcript transcript;
    private final Channel channel;
    private final Revision revision;
    private final String name;
    /** The frames that were received and not taken yet. It is used on the host's thread. */
    private final List<Decoded> inbox = new ArrayList<>();

    private volatile @Nullable String endReason;
    private volatile boolean hasReceived;

    /**
     * Makes a connection that is not open yet.
     *
     * @param name what the transcript and the failures call the probe's end, such as "client 1"
     */
    public ScriptedConnection(
            ProbeSettings settings, Transcript transcript, Channel channel, Revision revision, String name) {
        this.settings = settings;
        this.runner = settings.runner();
        this.transcript = transcript;
        this.channel = channel;
        this.revision = revision;
        this.name = name;
        this.link = new DgmtLink(runner.host(), channel, this);
    }

    /** Returns the link underneath, which is also the handler to give to a listener. */
    public DgmtLink link() {
        return link;
    }

    /**
     * Opens the connection, and returns it. Fails the case if it is refused, or does not open within the timeout.
     *
     * @param recorder records the traffic, or null if it is not to be recorded
     */
    public ScriptedConnection connect(Endpoint remote, @Nullable LinkRecorder recorder) {
        runner.run(() -> runner.host().connect(remote, recorder == null ? link : recorder.wrap(link, Side.INITIATOR)));
        runner.await(() -> link.wasOpened() || endReason != null, settings.timeout());
        require(runner.call(link::wasOpened), "a connection to " + remote, requireNonNullElse(endReason, "no answer"));
        return this;
    }

    /** Returns the type of a frame, with a summary of its fields or the reason why it is malformed. */
    public static String describe(Decoded decoded) {
        MalformedException error = decoded.fault();
        return (decoded.typeName() + " "
                        + (error == null
                                ? new DgmtContent(decoded, List.of()).summary()
                                : "that is malformed: " + error.problem()))
                .strip();
    }

    /** Returns the frame of a message in this connection's revision, without sending it. */
    public Bytes encode(DgmtMessage message) {
        return Codec.encode(message, channel, revision);
    }

    /** Sends a message, and adds it to the transcript. */
    public void send(DgmtMessage message) {
        send(encode(message));
    }

    /** Sends one frame, which may be malformed, and adds it to the transcript. */
    public void send(Bytes frame) {
        send(frame, describe(Codec.decodeLeniently(frame, channel, revision)));
    }

    /** Sends any bytes. They go into the transcript under the description, unless that is empty. */
    public void send(Bytes bytes, String description) {
        runner.run(() -> {
            if (!description.isEmpty() && endReason == null) {
                transcript.add(name + " sends " + description, bytes);
            }
            link.send(bytes);
        });
    }

    /** Sends a request, and takes its reply as {@link #expect(Class)} does. */
    public <T extends DgmtMessage> T request(DgmtMessage request, Class<T> replyType) {
        send(request);
        return expect(replyType);
    }

    /** Takes the first message of a type. Fails the case if none comes within the timeout, or if it is malformed. */
    public <T extends DgmtMessage> T expect(Class<T> type) {
        return expect(type, typeNameOf(type), any -> true);
    }

    /** Takes the first message of a type that matches. If none comes, the failure calls it {@code what}. */
    public <T extends DgmtMessage> T expect(Class<T> type, String what, Predicate<T> matches) {
        return expect(type, what, matches, settings.timeout());
    }

    /**
     * Takes the first message of a type that matches, and waits for it as long as given instead of the usual timeout.
     */
    public <T extends DgmtMessage> T expect(Class<T> type, String what, Predicate<T> matches, Duration timeout) {
        return poll(type, matches, timeout).orElseThrow(() -> missing(what, timeout));
    }

    /**
     * Returns the failure for a message that did not come. It says whether the connection ended or a frame is
     * unfinished.
     */
    public NotPassedException missing(String what, Duration timeout) {
        Bytes unfinished = runner.call(link::unfinished);
        return NotPassedException.failed(
                what + " to " + name,
                (endReason != null ? "the connection ended: " + endReason : "none in " + timeout.toSeconds() + " s")
                        + (unfinished.isEmpty()
                                ? ""
                                : ", and a frame that stops after "
                                        + unfinished.first(32).hex()));
    }

    /** Fails the case if a matching message is in the inbox, or comes within the {@link #QUIET_PERIOD}. */
    public <T extends DgmtMessage> void expectNo(Class<T> type, String what, Predicate<T> matches) {
        Optional<T> unwanted = poll(type, matches, QUIET_PERIOD);
        require(
                unwanted.isEmpty(),
                "no " + what + " to " + name,
                unwanted.map(message -> (message.type() + " " + message.summary()).strip())
                        .orElse(""));
    }

    /** Takes the first message of a type that matches, if one comes in time. A malformed one fails the case. */
    private <T extends DgmtMessage> Optional<T> poll(Class<T> type, Predicate<T> matches, Duration timeout) {
        String typeName = typeNameOf(type);
        Predicate<Decoded> isWanted = each ->
                each.typeName().equals(typeName) && (each.message() == null || matches.test(type.cast(each.message())));
        Optional<Decoded> found = take(isWanted, timeout);
        found.ifPresent(each -> require(each.message() != null, "a well-formed " + typeName, describe(each)));
        return found.map(each -> type.cast(each.message()));
    }

    /** Takes the first wanted frame, even a malformed one. Returns empty if none comes in time. */
    public Optional<Decoded> take(Predicate<Decoded> isWanted, Duration timeout) {
        awaitFrame(isWanted, timeout);
        return runner.call(() -> inbox.stream().filter(isWanted).findFirst().filter(inbox::remove));
    }

    /** Waits for a wanted frame, and leaves it in the inbox. Returns false if the timeout or the end comes first. */
    public boolean awaitFrame(Predicate<Decoded> isWanted, Duration timeout) {
        runner.await(() -> endReason != null || inbox.stream().anyMatch(isWanted), timeout);
        return received().stream().anyMatch(isWanted);
    }

    /** Returns the specification's name for a message class: {@code LOGIN_REPLY} for {@code LoginReply}. */
    private static String typeNameOf(Class<?> type) {
        return type.getSimpleName().replaceAll("(?<=.)(?=[A-Z])", "_").toUpperCase(Locale.ROOT);
    }

    /** Returns a copy of the inbox, oldest frame first. */
    public List<Decoded> received() {
        return runner.call(() -> List.copyOf(inbox));
    }

    /** Returns whether the connection has ended other than by {@link #close}. Any thread may call this. */
    public boolean hasEnded() {
        return endReason != null;
    }

    /** Returns whether the other side has neither sent a frame nor ended the connection. */
    public boolean isSilent() {
        return !hasReceived && endReason == null;
    }

    /** Waits for the connection to end, and returns whether it did so in time. */
    public boolean endsWithin(Duration timeout) {
        return runner.await(this::hasEnded, timeout);
    }

    /**
     * Fails the case unless the connection ends within the timeout. The text says when it should, as in "after a kick".
     */
    public void requireEnd(String when) {
        require(
                endsWithin(settings.timeout()),
                "the connection to be closed " + when,
                "it is still open after " + settings.timeout().toSeconds() + " s");
    }

    /**
     * Fails the case if the connection ends within the {@link #QUIET_PERIOD}. The text says when it should stay open.
     */
    public void requireOpen(String when) {
        require(!endsWithin(QUIET_PERIOD), "the connection to stay open " + when, "it ended: " + endReason);
    }

    public void close() {
        runner.run(link::close);
    }

    @Override
    public void opened() {
        // Nothing to do: connect polls the link until it has opened.
    }

    @Override
    public void frame(Bytes frame) {
        Decoded decoded = Codec.decodeLeniently(frame, channel, revision);
        hasReceived = true;
        if (inbox.size() < MAX_INBOX) {
            inbox.add(decoded);
        }
        if (decoded.type() != MessageType.ROUND) {
            transcript.add(name + " gets " + describe(decoded), frame);
        }
    }

    @Override
    public void lost(String reason) {
        endReason = reason;
        transcript.note(name + " loses its connection: " + reason);
    }
}
