package dgmtap.reference.dgmt.probe;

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
import dgmtap.probe.Outcome;
import dgmtap.probe.ScriptRunner;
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
 * One connection of a script: it sends, and waits for what is to come. Messages that nobody asks for are left aside.
 */
final class Line implements DgmtLink.Receiver {
    /** How long to listen for something that must not come. */
    static final Duration QUIET = Duration.ofMillis(700);

    private static final int MAX_INBOX = 10_000;

    final DgmtLink link;

    private final Setting setting;
    private final ScriptRunner stage;
    private final Transcript transcript;
    private final Channel channel;
    private final Revision revision;
    private final String name;
    private final List<Decoded> inbox = new ArrayList<>();
    private volatile @Nullable String ending;
    private volatile boolean hasHeard;

    Line(Setting setting, Transcript transcript, Channel channel, Revision revision, String name) {
        this.setting = setting;
        this.stage = setting.stage();
        this.transcript = transcript;
        this.channel = channel;
        this.revision = revision;
        this.name = name;
        this.link = new DgmtLink(stage.host(), channel, this);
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
        stage.run(() -> {
            if (!description.isEmpty() && ending == null) {
                transcript.add(name + " sends " + description, bytes);
            }
            link.send(bytes);
        });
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

    /** Neither a frame has come, nor the end. */
    boolean isSilent() {
        return !hasHeard && ending == null;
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

    void close() {
        stage.run(link::close);
    }

    @Override
    public void opened() {
        // Scripts wait for that.
    }

    @Override
    public void frame(Bytes frame) {
        Decoded decoded = Codec.decodeLeniently(frame, channel, revision);
        hasHeard = true;
        if (inbox.size() < MAX_INBOX) {
            inbox.add(decoded);
        }
        if (decoded.type() != MessageType.ROUND) {
            transcript.add(name + " gets " + describe(decoded), frame);
        }
    }

    @Override
    public void lost(String reason) {
        ending = reason;
        transcript.note(name + " loses its connection: " + reason);
    }
}
