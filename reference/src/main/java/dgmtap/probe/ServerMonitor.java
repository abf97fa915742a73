package dgmtap.probe;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Says hello to a server on a new connection, to learn whether it is up and whether its key has changed. */
final class ServerMonitor {
    /** A server that dies of a message or a disconnection has usually done so by then. */
    static final Duration TIME_TO_DIE = Duration.ofMillis(100);

    private static final Duration POLL_INTERVAL = Duration.ofMillis(250);

    private final Setting setting;
    private final Endpoint server;
    private final Tap tap;
    private @Nullable WireKey lastKey;
    private boolean wasKeyRepeated;

    /**
     * One hello and what came of it. Its connection stays open until this is closed.
     *
     * @param answer null if none came
     * @param problem why none came
     * @param hasNewKey whether the key differs from one that the server had given twice in a row
     */
    record Hello(Line line, boolean hasConnected, @Nullable Decoded answer, String problem, boolean hasNewKey)
            implements AutoCloseable {
        /** A refusal shows that the server is up too: it may be locking the probe out. */
        boolean isAnswered() {
            return answer != null;
        }

        /** Only the answer byte counts, so that a server whose hello is malformed gets told so by a case. */
        Optional<String> refusal() {
            if (answer == null) {
                return Optional.of(hasConnected ? "expected HELLO_FROM_SERVER, found " + problem : problem);
            }
            boolean isSuccess = answer.frame().from(answer.typeOffset() + 1).startsWith(Bytes.fromHex("00"));
            return isSuccess ? Optional.empty() : Optional.of(Line.describe(answer));
        }

        @Override
        public void close() {
            line.close();
        }
    }

    ServerMonitor(Setting setting, Endpoint server, Tap tap) {
        this.setting = setting;
        this.server = server;
        this.tap = tap;
    }

    Hello sayHello(Revision revision) {
        Line line = new Line(setting, new Transcript(), Channel.SERVER, revision, "a new client");
        try {
            line.dial(server, tap);
        } catch (Verdict unreachable) {
            return new Hello(line, false, null, unreachable.found, false);
        }
        line.send(new HelloFromClient(revision.version()));
        return line.take(each -> each.type() == MessageType.HELLO_FROM_SERVER, setting.patience())
                .map(answer -> new Hello(line, true, answer, "", recordKey(answer)))
                .orElseGet(() -> new Hello(line, true, null, line.missed("", setting.patience()).found, false));
    }

    /** Returns whether the key is new. A server may have a key for each connection, and then none counts as new. */
    private boolean recordKey(Decoded answer) {
        if (!(answer.message() instanceof HelloFromServer hello) || hello.isRefusal()) {
            return false;
        }
        boolean isSame = hello.key().equals(lastKey);
        boolean isNew = wasKeyRepeated && !isSame;
        wasKeyRepeated = isSame;
        lastKey = hello.key();
        return isNew;
    }

    boolean acceptsHello(Revision revision) {
        try (Hello hello = sayHello(revision)) {
            return hello.refusal().isEmpty();
        }
    }

    /** Whether the server keeps an idle client connected while it serves another. */
    boolean keepsIdleClient(Revision revision) {
        try (Hello idle = sayHello(revision)) {
            return acceptsHello(revision) && !idle.line.endsWithin(TIME_TO_DIE);
        }
    }

    /** Tries something again and again. Returns whether it worked before the time was up. */
    boolean poll(BooleanSupplier attempt, Duration limit) {
        Stage stage = setting.stage();
        Duration end = stage.now().plus(limit);
        while (!attempt.getAsBoolean()) {
            if (stage.now().compareTo(end) >= 0) {
                return false;
            }
            stage.pause(POLL_INTERVAL);
        }
        return true;
    }
}
