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

/** A host that breaks the reference program running on it, by changing, dropping or adding messages. */
public final class TamperingHost implements Host {
    /** The program's links, oldest first. What is sent on them directly is not changed. */
    public final List<Link> links = new ArrayList<>();

    /** How many times slower than the network's clock the program's clock and timers run. */
    public double slowdown = 1;
    /** If false, a link stays open when the program closes it. */
    public boolean closesLinks = true;
    /** Is called, instead of the link, when the program stops or resumes reading. */
    public Consumer<Link> onPause = link -> {};
    /** Is called before the program closes a link. */
    public Consumer<Link> onClose = link -> {};
    /** Changes the bytes that the program receives. */
    public BiFunction<Link, Bytes, Bytes> inbound = (link, bytes) -> bytes;
    /** Changes the bytes that the program sends. */
    public BiFunction<Link, Bytes, Bytes> outbound = (link, bytes) -> bytes;

    private final Host host;
    private ListeningSocket listening;

    public TamperingHost(Host host) {
        this.host = host;
    }

    private static <T> BiFunction<Link, Bytes, Bytes> chain(
            BiFunction<Link, Bytes, Bytes> before, Class<T> kind, BiFunction<Link, T, DgmtMessage> change) {
        return (link, original) -> {
            Bytes bytes = before.apply(link, original);
            Channel channel = Channel.of(bytes);
            DgmtMessage message = channel == null
                    ? null
                    : Codec.decode(bytes, channel, Revision.LATEST).message();
            if (!kind.isInstance(message)) {
                return bytes;
            }
            DgmtMessage changed = change.apply(link, kind.cast(message));
            return changed == null ? Bytes.EMPTY : Codec.encode(changed, channel, Revision.LATEST);
        };
    }

    /** Changes each message of a type that the program sends. A change to null drops the message. */
    public <T> void changeSent(Class<T> kind, BiFunction<Link, T, DgmtMessage> change) {
        outbound = chain(outbound, kind, change);
    }

    /** Changes each message of a type that the program receives. A change to null drops the message. */
    public <T> void changeReceived(Class<T> kind, BiFunction<Link, T, DgmtMessage> change) {
        inbound = chain(inbound, kind, change);
    }

    /** Hides each received message of a type from the program, and reacts to it instead. */
    public <T> void intercept(Class<T> kind, Consumer<Link> reaction) {
        changeReceived(kind, (link, message) -> {
            reaction.accept(link);
            return null;
        });
    }

    /** Sends a message as if the program, which is a server, had sent it. */
    public void send(Link link, ServerMessage message) {
        link.send(Codec.encode(message, Channel.SERVER, Revision.LATEST));
    }

    public void sendToAll(ServerMessage message) {
        links.forEach(link -> send(link, message));
    }

    /** Crashes when the bytes of one read, in hexadecimal, match the regular expression. */
    public void crashOn(String hex) {
        inbound = (link, bytes) -> {
            if (bytes.hex().matches(hex)) {
                crash();
            }
            return bytes;
        };
    }

    /** Closes the listener and all links, as the end of a process does. */
    public void crash() {
        listening.listener().cancel();
        links.forEach(Link::close);
    }

    /** Stops all input and output, and leaves the sockets open. */
    public void hang() {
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
                handler.opened(new TamperedLink(link));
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

    private final class TamperedLink implements Link {
        private final Link link;

        TamperedLink(Link link) {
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
        return Duration.ofNanos((long) (host.now().toNanos() / slowdown));
    }

    @Override
    public Cancellable after(Duration delay, Runnable action) {
        return host.after(Duration.ofNanos((long) (delay.toNanos() * slowdown)), action);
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
