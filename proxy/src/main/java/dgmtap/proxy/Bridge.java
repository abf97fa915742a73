package dgmtap.proxy;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.Recogniser;
import dgmtap.bytes.Bytes;
import dgmtap.live.WallClock;
import dgmtap.protocol.Protocol;
import dgmtap.simple.SimpleProtocol;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One connection through the proxy: two sockets, which are recorded as if the caller had reached the target itself. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail in a way that matters.
final class Bridge {
    private static final int CONNECT_TIMEOUT_MILLIS = 10_000;

    final Proxy proxy;
    final Endpoint callerAddress;
    final Endpoint target;

    private final SocketChannel caller;
    private final Map<Side, Lane> lanes = new EnumMap<>(Side.class);
    private final Set<Side> closedSides = EnumSet.noneOf(Side.class);
    private @Nullable SocketChannel callee;
    private @Nullable Connection connection;
    private @Nullable Interpreter interpreter;
    private @Nullable Recogniser recogniser;
    private final List<Map.Entry<Side, Bytes>> opening = new ArrayList<>(0);
    private boolean ended;

    Bridge(Proxy proxy, SocketChannel caller, Endpoint target) {
        this.proxy = proxy;
        this.caller = caller;
        this.callerAddress = Endpoint.of(caller.remoteAddress());
        this.target = target;
    }

    /** Nothing is read from the caller until the target has answered. */
    void dial(Function<Bridge, Interpreter> interpreters) {
        if (proxy.isRelay(target) || proxy.bridges.size() >= Proxy.MAX_CONNECTIONS) {
            refuse(proxy.isRelay(target) ? "that is the proxy itself" : "the proxy has too many connections");
            return;
        }
        proxy.bridges.add(this);
        ChannelFuture attempt = new Bootstrap()
                .group(proxy.loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                .handler(new ChannelInboundHandlerAdapter())
                .connect(target.toSocketAddress());
        attempt.addListener(done -> {
            if (done.isSuccess() && !ended) {
                open((SocketChannel) attempt.channel(), interpreters);
            } else if (!ended) {
                refuse(describe(done.cause()));
            }
        });
    }

    /** Netty adds the address to some messages, and the line has that already. */
    static String describe(Throwable cause) {
        return String.valueOf(cause.getMessage()).replaceFirst("(: |/).*", "").toLowerCase(Locale.ROOT);
    }

    private void refuse(String reason) {
        proxy.log.accept("cannot reach " + target + ": " + reason + "; closed " + callerAddress);
        proxy.bridges.remove(this);
        caller.close();
    }

    private void open(SocketChannel answered, Function<Bridge, Interpreter> interpreters) {
        callee = answered;
        connection = new Connection(proxy.nextConnectionNumber(), callerAddress, target, true);
        proxy.tap().opened(connection, WallClock.now());
        boolean isToServer = target.equals(proxy.settings.upstream());
        Protocol given = isToServer ? proxy.settings.protocolsByPort().get(target.port()) : null;
        interpreter =
                given instanceof SimpleProtocol simple ? new SimpleSession(this, simple) : interpreters.apply(this);
        // The analysis reports a protocol that throws.
        recogniser = isToServer && given == null
                ? new Recogniser(proxy.settings.protocols(), true, (protocol, bug) -> {})
                : null;
        for (Side side : Side.values()) {
            lanes.put(side, new Lane(this, side, socket(side), socket(side.other()), interpreter));
        }
        lanes.values().forEach(Lane::start);
    }

    /** Takes bytes before their lane does. A connection counts as DGMT until its opening shows another protocol. */
    void observe(Side sender, Bytes bytes) {
        if (recogniser == null) {
            return;
        }
        Protocol protocol = recogniser.add(sender, bytes);
        if (protocol instanceof SimpleProtocol simple) {
            requireNonNull(interpreter).close();
            Interpreter session = new SimpleSession(this, simple);
            interpreter = session;
            lanes.values().forEach(lane -> lane.switchTo(session));
            opening.forEach(earlier -> lane(earlier.getKey()).catchUp(earlier.getValue()));
        }
        opening.add(Map.entry(sender, bytes));
        if (protocol != null || recogniser.hasGivenUp()) {
            recogniser = null;
            opening.clear();
        }
    }

    private SocketChannel socket(Side side) {
        return side.pick(caller, requireNonNull(callee));
    }

    /** The proxy's own address, as this side sees it. */
    Endpoint localAddress(Side side) {
        return Endpoint.of(socket(side).localAddress());
    }

    Connection connection() {
        return requireNonNull(connection);
    }

    Lane lane(Side sender) {
        return requireNonNull(lanes.get(sender));
    }

    void record(Side sender, Bytes bytes, @Nullable Alteration alteration) {
        if (ended || closedSides.contains(sender) || bytes.isEmpty()) {
            return;
        }
        Moment moment = WallClock.now();
        if (alteration != null) {
            proxy.tap().altered(connection(), sender, alteration, moment);
        }
        proxy.tap().bytes(connection(), sender, bytes, moment);
    }

    /** Records what became of a message that was held. */
    void note(Side sender, Alteration sequel) {
        if (!ended) {
            proxy.tap().altered(connection(), sender, sequel, WallClock.now());
        }
    }

    /** One side has sent its last byte. The reason is null if it closed in good order. */
    void inputEnded(Side sender, @Nullable String reason) {
        if (ended) {
            return;
        }
        if (closedSides.add(sender) || reason != null) {
            proxy.tap().closed(connection(), sender, reason != null, WallClock.now());
        }
        if (sender == Side.ACCEPTOR
                && !closedSides.contains(Side.INITIATOR)
                && target.equals(proxy.settings.upstream())) {
            proxy.log.accept("the server " + (reason == null ? "closed" : "broke (" + reason + ")")
                    + " the connection of " + callerAddress);
        }
        if (reason != null || closedSides.size() == 2) {
            end();
        }
    }

    /** Closes the sockets once both directions have delivered all that they had. */
    void closeIfDone() {
        if (lanes.values().stream().allMatch(Lane::isDone)) {
            abandon();
        }
    }

    void abandon() {
        end();
        proxy.bridges.remove(this);
        caller.close();
        if (callee != null) {
            callee.close();
        }
    }

    private void end() {
        if (!ended && interpreter != null) {
            proxy.tap().ended(connection(), WallClock.now());
            interpreter.close();
        }
        ended = true;
    }
}
