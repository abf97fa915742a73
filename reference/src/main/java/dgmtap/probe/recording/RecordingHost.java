package dgmtap.probe.recording;

import dgmtap.bytes.Bytes;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.LinkHandler;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A host that records the connections that its listeners accept, and leaves all else to another host. */
public final class RecordingHost implements Host {
    private static final int MAX_REMEMBERED = 256;

    private final Host host;
    private final LinkRecorder recorder;
    private final Deque<RecordedLink> accepted = new ArrayDeque<>();

    public RecordingHost(Host host, LinkRecorder recorder) {
        this.host = host;
        this.recorder = recorder;
    }

    /** Returns the last 256 accepted links, open or closed, oldest first. Use the stream on the host's thread. */
    public Stream<RecordedLink> acceptedLinks() {
        return accepted.stream();
    }

    @Override
    public ListeningSocket listen(Endpoint local, Supplier<LinkHandler> handlers) throws IOException {
        return host.listen(local, () -> {
            RecordedLink link = recorder.wrap(handlers.get(), Side.ACCEPTOR);
            if (accepted.size() == MAX_REMEMBERED) {
                accepted.removeFirst();
            }
            accepted.add(link);
            return link;
        });
    }

    @Override
    public Duration now() {
        return host.now();
    }

    @Override
    public Cancellable after(Duration delay, Runnable action) {
        return host.after(delay, action);
    }

    @Override
    public <T> void offload(Supplier<T> work, Consumer<T> whenDone) {
        host.offload(work, whenDone);
    }

    @Override
    public void connect(Endpoint remote, LinkHandler handler) {
        host.connect(remote, handler);
    }

    @Override
    public UdpBinding bind(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException {
        return host.bind(local, receiver);
    }
}
