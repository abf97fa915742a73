package dgmtap.reference.dgmt.probe;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.Link;
import dgmtap.reference.host.LinkHandler;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A host on which the reference's frames can be changed, lost or added to, which breaks it in one way. */
final class Tamper implements Host {
    /** The reference's links, oldest first. */
    final List<Link> links = new ArrayList<>();

    Revision revision = Revision.LATEST;
    double slowness = 1;
    boolean closesLinks = true;
    Consumer<Link> onPause = link -> {};
    Consumer<Link> onClose = link -> {};
    BiFunction<Link, Bytes, Bytes> inbound = (link, bytes) -> bytes;
    BiFunction<Link, Bytes, Bytes> outbound = (link, bytes) -> bytes;

    private final Host host;
    private ListeningSocket listening;

    Tamper(Host host) {
        this.host = host;
    }

    private <T> BiFunction<Link, Bytes, Bytes> chain(
            BiFunction<Link, Bytes, Bytes> before, Class<T> kind, BiFunction<Link, T, DgmtMessage> change) {
        return (link, original) -> {
            Bytes bytes = before.apply(link, original);
            Channel channel = Channel.of(bytes);
            DgmtMessage message = channel == null
                    ? null
                    : Codec.decode(bytes, channel, revision).message();
            if (!kind.isInstance(message)) {
                return bytes;
            }
            DgmtMessage changed = change.apply(link, kind.cast(message));
            return changed == null ? Bytes.EMPTY : Codec.encode(changed, channel, revision);
        };
    }

    /** Null loses the message. */
    <T> Tamper sends(Class<T> kind, BiFunction<Link, T, DgmtMessage> change) {
        outbound = chain(outbound, kind, change);
        return this;
    }

    <T> Tamper gets(Class<T> kind, BiFunction<Link, T, DgmtMessage> change) {
        inbound = chain(inbound, kind, change);
        return this;
    }

    /** In place of the reference's own reaction. */
    <T> Tamper on(Class<T> kind, Consumer<Link> reaction) {
        return gets(kind, (link, message) -> {
            reaction.accept(link);
            return null;
        });
    }

    void tell(Link link, ServerMessage message) {
        link.send(Codec.encode(message, Channel.SERVER, revision));
    }

    void tellAll(ServerMessage message) {
        links.forEach(link -> tell(link, message));
    }

    void crashOn(String hex) {
        inbound = (link, bytes) -> {
            if (bytes.hex().matches(hex)) {
                crash();
            }
            return bytes;
        };
    }

    void crash() {
        listening.listener().cancel();
        links.forEach(Link::close);
    }

    void hang() {
        inbound = (link, bytes) -> Bytes.EMPTY;
        outbound = inbound;
        closesLinks = false;
    }

    private LinkHandler wrap(LinkHandler handler) {
        return new LinkHandler() {
            private Link real;

            @Override
            public void opened(Link link) {
                real = link;
                links.add(link);
                handler.opened(new Changed(link));
            }

            @Override
            public void received(Bytes bytes) {
                handler.received(inbound.apply(real, bytes));
            }

            @Override
            public void ended(String reason) {
                handler.ended(reason);
            }
        };
    }

    private final class Changed implements Link {
        private final Link link;

        Changed(Link link) {
            this.link = link;
        }

        @Override
        public Endpoint local() {
            return link.local();
        }

        @Override
        public Endpoint remote() {
            return link.remote();
        }

        @Override
        public void send(Bytes bytes) {
            link.send(outbound.apply(link, bytes));
        }

        @Override
        public void setReading(boolean reading) {
            onPause.accept(link);
        }

        @Override
        public void close() {
            if (closesLinks) {
                onClose.accept(link);
                link.close();
            }
        }
    }

    @Override
    public Duration now() {
        return Duration.ofNanos((long) (host.now().toNanos() / slowness));
    }

    @Override
    public Cancellable after(Duration delay, Runnable action) {
        return host.after(Duration.ofNanos((long) (delay.toNanos() * slowness)), action);
    }

    @Override
    public <T> void offload(Supplier<T> work, Consumer<T> whenDone) {
        host.offload(work, whenDone);
    }

    @Override
    public ListeningSocket listen(Endpoint local, Supplier<LinkHandler> handlers) throws IOException {
        listening = host.listen(local, () -> wrap(handlers.get()));
        return listening;
    }

    @Override
    public void connect(Endpoint remote, LinkHandler handler) {
        host.connect(remote, wrap(handler));
    }

    @Override
    public UdpBinding bind(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException {
        return host.bind(local, receiver);
    }
}
