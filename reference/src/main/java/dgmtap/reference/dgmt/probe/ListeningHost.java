package dgmtap.reference.dgmt.probe;

import dgmtap.bytes.Bytes;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.LinkHandler;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A host whose listeners' links go through a tap. */
record ListeningHost(Host host, Tap tap, List<Tap.Watched> accepted) implements Host {
    private static final int MAX_REMEMBERED = 256;

    @Override
    public ListeningSocket listen(Endpoint local, Supplier<LinkHandler> handlers) throws IOException {
        return host.listen(local, () -> {
            Tap.Watched watched = tap.new Watched(handlers.get(), Side.ACCEPTOR);
            if (accepted.size() == MAX_REMEMBERED) {
                accepted.remove(0);
            }
            accepted.add(watched);
            return watched;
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
