package dgmtap.reference.dgmt.link;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.protocol.Framing;
import dgmtap.reference.host.FramedLink;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.Link;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A connection that carries whole DGMT or DGMTP2P frames. It sends keep-alives, and closes itself on a bad header, an
 * unfinished frame or too long a silence. Use it on the host's thread only.
 */
public final class DgmtLink extends FramedLink {
    /** How long the rest of a frame may take, once its first byte has come. */
    public static final Duration FRAME_TIMEOUT = Duration.ofSeconds(20);
    /** The specification's 60 s, plus a margin for a sender whose timer is exactly 60 s. */
    public static final Duration SILENCE_LIMIT = Duration.ofSeconds(63);

    private static final Duration KEEP_ALIVE_INTERVAL = Duration.ofSeconds(30);
    private static final Duration TICK = Duration.ofSeconds(1);

    private final Host host;
    private final Channel channel;
    private final Receiver receiver;
    private Host.Cancellable timer = Host.Cancellable.NOTHING;
    private @Nullable String endReason;
    private Duration lastSent = Duration.ZERO;
    private Duration lastReceived = Duration.ZERO;
    private Duration frameBegan = Duration.ZERO;
    private boolean sendsKeepAlives;
    private boolean demandsKeepAlives;
    /** A count, because the work that ends one pause may begin another. */
    private int pauseCount;

    private boolean draining;

    /** Receives the link's events, on the host's thread. */
    public interface Receiver {
        void opened();

        /** Takes one whole frame with its header. It has not been decoded, and may be malformed. */
        void frame(Bytes frame);

        /** The connection has ended or could not be made. Not called after {@link DgmtLink#close}. */
        void lost(String reason);
    }

    public DgmtLink(Host host, Channel channel, Receiver receiver) {
        super(DgmtFraming.INSTANCE);
        this.host = host;
        this.channel = channel;
        this.receiver = receiver;
    }

    @Override
    public void opened(Link opened) {
        super.opened(opened);
        if (isClosed()) {
            opened.close();
            return;
        }
        lastSent = host.now();
        lastReceived = host.now();
        timer = host.after(TICK, this::tick);
        receiver.opened();
    }

    @Override
    public void received(Bytes bytes) {
        if (splitter.pendingByteCount() == 0) {
            frameBegan = host.now();
        }
        splitter.add(bytes);
        drain();
    }

    @Override
    public void ended(String reason) {
        endReason = reason;
        drain();
    }

    /** Encodes a message in the layout of the given revision, and sends it. */
    public void send(DgmtMessage message, Revision revision) {
        send(Codec.encode(message, channel, revision));
    }

    @Override
    public void send(Bytes frame) {
        lastSent = host.now();
        super.send(frame);
    }

    /** Sets whether to send a keep-alive after 30 s in which nothing else was sent. It is off at first. */
    public void sendKeepAlives(boolean wanted) {
        sendsKeepAlives = wanted;
    }

    /** Sets whether to end the link if no frame comes for {@link #SILENCE_LIMIT}. It is off at first. */
    public void demandKeepAlives(boolean wanted) {
        demandsKeepAlives = wanted;
    }

    /** Delays further frames, and the report that the link has ended, until {@link #resume} is called. */
    public void pause() {
        pauseCount++;
        link().setReading(false);
    }

    /** Delivers a frame again that the receiver was not ready for, and then resumes. */
    public void resumeWith(Bytes frame) {
        if (!isClosed()) {
            receiver.frame(frame);
            resume();
        }
    }

    /** Ends one {@link #pause}. When none is left, the frames that were delayed are delivered. */
    public void resume() {
        pauseCount--;
        frameBegan = host.now();
        lastReceived = host.now();
        link().setReading(pauseCount == 0);
        drain();
    }

    /** The bytes that have arrived and have not been delivered as a frame. */
    public Bytes unfinished() {
        return splitter.pending().compact();
    }

    @Override
    public void close() {
        super.close();
        timer.cancel();
    }

    private void drain() {
        if (draining) {
            return;
        }
        draining = true;
        while (!isClosed() && pauseCount == 0 && deliverFrame()) {
            frameBegan = host.now();
        }
        draining = false;
        if (endReason != null && pauseCount == 0) {
            closeAndReport(endReason);
        }
    }

    private boolean deliverFrame() {
        int size = splitter.nextFrameSize();
        if (size == Framing.CORRUPT || (size > 0 && Channel.of(splitter.pending()) != channel)) {
            closeAndReport("it sent " + quotePendingBytes() + " where a "
                    + channel.magic().text() + " header belongs");
            return false;
        } else if (size == Framing.INCOMPLETE || size > splitter.pendingByteCount()) {
            return false;
        }
        lastReceived = host.now();
        receiver.frame(splitter.take(size));
        return true;
    }

    private void tick() {
        timer = host.after(TICK, this::tick);
        if (pauseCount == 0 && splitter.pendingByteCount() > 0 && host.hasPassed(FRAME_TIMEOUT, frameBegan)) {
            closeAndReport("it left a frame unfinished for " + FRAME_TIMEOUT.toSeconds() + " s");
        } else if (pauseCount == 0 && demandsKeepAlives && host.hasPassed(SILENCE_LIMIT, lastReceived)) {
            closeAndReport("it sent no keep-alive for 60 s");
        } else if (sendsKeepAlives && host.hasPassed(KEEP_ALIVE_INTERVAL, lastSent)) {
            send(channel.frame(Bytes.EMPTY));
        }
    }

    private void closeAndReport(String reason) {
        if (!isClosed()) {
            close();
            receiver.lost(reason);
        }
    }
}
