package dgmtap.reference.dgmt.link;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.protocol.Framing;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.Link;
import dgmtap.reference.host.LinkHandler;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A link that carries whole DGMT or DGMTP2P frames, and keeps the protocol's timers. */
public final class DgmtLink implements LinkHandler {
    public static final Duration TIME_TO_FINISH_FRAME = Duration.ofSeconds(20);
    /** The specification's 60 s, and a little for a sender whose timer is exactly that. */
    public static final Duration SILENCE_LIMIT = Duration.ofSeconds(63);

    private static final Duration KEEP_ALIVE_INTERVAL = Duration.ofSeconds(30);
    private static final Duration TICK = Duration.ofSeconds(1);

    private final Host host;
    private final Channel channel;
    private final Receiver receiver;
    private final ByteQueue buffer = new ByteQueue();
    private Host.Cancellable timer = Host.Cancellable.NOTHING;
    private @Nullable Link link;
    private @Nullable String endReason;
    private Duration lastSent = Duration.ZERO;
    private Duration lastHeard = Duration.ZERO;
    private Duration frameBegan = Duration.ZERO;
    private boolean sendsKeepAlives;
    private boolean demandsKeepAlives;
    /** Waits can overlap: one may begin in the work that ends another. */
    private int pauseCount;

    private boolean draining;
    private boolean closed;

    public interface Receiver {
        void opened();

        void frame(Bytes frame);

        /** The link is closed, and not because {@link #close} was called. */
        void lost(String reason);
    }

    public DgmtLink(Host host, Channel channel, Receiver receiver) {
        this.host = host;
        this.channel = channel;
        this.receiver = receiver;
    }

    @Override
    public void opened(Link opened) {
        link = opened;
        if (closed) {
            opened.close();
            return;
        }
        lastSent = host.now();
        lastHeard = host.now();
        timer = host.after(TICK, this::tick);
        receiver.opened();
    }

    @Override
    public void received(Bytes bytes) {
        if (buffer.size() == 0) {
            frameBegan = host.now();
        }
        buffer.add(bytes);
        drain();
    }

    @Override
    public void ended(String reason) {
        endReason = reason;
        drain();
    }

    public boolean wasOpened() {
        return link != null;
    }

    public Endpoint local() {
        return requireNonNull(link).local();
    }

    public Endpoint remote() {
        return requireNonNull(link).remote();
    }

    public void send(DgmtMessage message, Revision revision) {
        send(Codec.encode(message, channel, revision));
    }

    public void send(Bytes frame) {
        if (link != null && !closed) {
            lastSent = host.now();
            link.send(frame);
        }
    }

    public void sendKeepAlives(boolean wanted) {
        sendsKeepAlives = wanted;
    }

    public void demandKeepAlives(boolean wanted) {
        demandsKeepAlives = wanted;
    }

    /** Holds further frames back, and the news that the link has ended, until {@link #resume}. */
    public void pause() {
        pauseCount++;
        requireNonNull(link).setReading(false);
    }

    /** Offers a frame again that the receiver was not ready for, then resumes. */
    public void resumeWith(Bytes frame) {
        if (!closed) {
            receiver.frame(frame);
            resume();
        }
    }

    public void resume() {
        pauseCount--;
        frameBegan = host.now();
        lastHeard = host.now();
        requireNonNull(link).setReading(pauseCount == 0);
        drain();
    }

    /** What has come of a frame that is not whole yet. */
    public Bytes unfinished() {
        return buffer.view().compact();
    }

    public boolean isClosed() {
        return closed;
    }

    public void close() {
        if (!closed && link != null) {
            link.close();
        }
        closed = true;
        timer.cancel();
    }

    private void drain() {
        if (draining) {
            return;
        }
        draining = true;
        while (!closed && pauseCount == 0 && deliverFrame()) {
            frameBegan = host.now();
        }
        draining = false;
        if (endReason != null && pauseCount == 0) {
            lose(endReason);
        }
    }

    private boolean deliverFrame() {
        int size = DgmtFraming.INSTANCE.frameSize(buffer.view());
        if (size == Framing.CORRUPT || (size > 0 && Channel.of(buffer.view()) != channel)) {
            lose("it sent " + buffer.view().first(9).hex() + " where a "
                    + channel.magic().text() + " header belongs");
            return false;
        } else if (size == Framing.INCOMPLETE || size > buffer.size()) {
            return false;
        }
        lastHeard = host.now();
        receiver.frame(buffer.take(size));
        return true;
    }

    private void tick() {
        timer = host.after(TICK, this::tick);
        if (pauseCount == 0 && buffer.size() > 0 && hasPassed(TIME_TO_FINISH_FRAME, frameBegan)) {
            lose("it left a frame unfinished for " + TIME_TO_FINISH_FRAME.toSeconds() + " s");
        } else if (pauseCount == 0 && demandsKeepAlives && hasPassed(SILENCE_LIMIT, lastHeard)) {
            lose("it sent no keep-alive for 60 s");
        } else if (sendsKeepAlives && hasPassed(KEEP_ALIVE_INTERVAL, lastSent)) {
            send(channel.frame(Bytes.EMPTY));
        }
    }

    private boolean hasPassed(Duration time, Duration since) {
        return host.now().minus(since).compareTo(time) >= 0;
    }

    private void lose(String reason) {
        if (!closed) {
            close();
            receiver.lost(reason);
        }
    }
}
