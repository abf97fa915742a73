package dgmtap.analysis;

import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureReader;
import dgmtap.capture.DamagedCaptureException;
import dgmtap.capture.Packet;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.fold.CopyFolder;
import dgmtap.packet.PacketDecoder;
import dgmtap.packet.TcpSegment;
import dgmtap.packet.TransportListener;
import dgmtap.stream.Alteration;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.tcp.CaptureOrder;
import dgmtap.tcp.Reassembler;
import dgmtap.text.Words;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Feeds captured packets to an analysis: decodes their headers, and reassembles TCP. It is not thread-safe. */
public final class PacketFeed {
    private static final long SETTLE_NANOS = 1_000_000_000;

    private final Analysis analysis;
    private final CopyFolder copies;
    private final CaptureOrder order;
    private final Reassembler reassembler;
    private final PacketDecoder decoder;
    private final Map<String, Skipped> skipped = new LinkedHashMap<>();
    private Moment latest = new Moment(0, 0);
    private long packetCount;
    /** How long a pipe has been idle since the latest packet. */
    private long silentNanos;

    private record Skipped(Moment first, long count) {}

    public PacketFeed(Analysis analysis) {
        this.analysis = analysis;
        analysis.whenIdle(this::idle);
        this.copies = new CopyFolder(analysis.streams(), this::report);
        this.order = new CaptureOrder(copies);
        this.reassembler = new Reassembler(order, analysis.listener()::segment);
        this.decoder = new PacketDecoder(new TransportListener() {
            @Override
            public void segment(TcpSegment segment) {
                copies.observe(segment);
                reassembler.accept(segment);
                order.advance(segment.moment().nanos(), reassembler.isWaiting());
            }

            @Override
            public void datagram(Route route, Bytes payload, int identification, Moment moment) {
                Route kept = copies.routeOf(route, payload, identification, moment);
                if (kept != null) {
                    datagram(kept.source(), kept.destination(), payload, moment);
                }
            }

            @Override
            public void datagram(Endpoint source, Endpoint destination, Bytes payload, Moment moment) {
                reassembler.advance(moment);
                order.datagram(source, destination, payload, moment);
                order.advance(moment.nanos(), reassembler.isWaiting());
            }

            @Override
            public void alteredDatagram(Route route, Bytes payload, Alteration alteration, Moment moment) {
                reassembler.advance(moment);
                order.alteredDatagram(route, payload, alteration, moment);
                order.advance(moment.nanos(), reassembler.isWaiting());
            }

            @Override
            public void datagramGap(Route route, long byteCount, Moment moment) {
                order.datagramGap(route, byteCount, moment);
            }

            @Override
            public void fragment(Moment packet, Moment last) {
                analysis.listener().fragment(packet, last);
            }

            @Override
            public void skipped(String reason, Moment moment) {
                skipped.merge(reason, new Skipped(moment, 1), (all, one) -> new Skipped(all.first, all.count + 1));
            }
        });
    }

    /** Reads a capture to its end or its first damage, and finishes the analysis. An I/O error counts as damage. */
    public ReadResult readAll(CaptureReader reader) {
        String damage = null;
        try {
            for (Packet packet = reader.next(); packet != null; packet = reader.next()) {
                accept(packet);
            }
        } catch (IOException e) {
            String message = "the file breaks off after " + Words.count(packetCount, "packet") + ": " + e.getMessage();
            endConnections();
            report(Finding.of(CommonRules.CAPTURE_TRUNCATED, new Place(latest, null, null), null, message));
            damage = e instanceof DamagedCaptureException damaged && damaged.isCutShort() ? null : message;
        }
        return new ReadResult(finish(), damage != null ? damage : whyUnreadable());
    }

    /** Returns the message for the user if there were packets and none had a readable link type, and otherwise null. */
    public @Nullable String whyUnreadable() {
        return decoder.whyUnreadable();
    }

    /** Takes the next packet, in capture order. */
    public void accept(Packet packet) {
        packetCount++;
        silentNanos = 0;
        analysis.start(packet.moment());
        latest = packet.moment();
        decoder.accept(packet);
    }

    /** Counts a packet that is another host's copy of one that {@link #accept} takes. */
    public void acceptCopy() {
        packetCount++;
    }

    /** Ends a connection after the latest packet, because the host that saw it has stopped capturing. */
    public void endConnection(Route route) {
        reassembler.end(route, latest);
        order.advance(latest.nanos(), reassembler.isWaiting());
    }

    /** Ends all connections, and forgets them and all that was learnt from them. An unrelated capture follows. */
    public void startAfresh() {
        endConnections();
        reassembler.forgetAll();
        analysis.startAfresh();
    }

    /**
     * Advances the clock while a live source is idle, so that timeouts expire. The time is in nanoseconds since 1970.
     */
    public void catchUp(long nanos) {
        reassembler.advance(latest.at(nanos));
        order.advance(nanos, reassembler.isWaiting());
        copies.advance(latest.at(nanos));
        analysis.catchUp(nanos);
    }

    /**
     * Releases what waits for further packets while a pipe is idle. Events keep the times of their packets, so the
     * silence never counts towards a timeout of a protocol.
     */
    private void idle(long nanos) {
        if (packetCount == 0) {
            return;
        }
        silentNanos += nanos;
        Moment now = latest.at(latest.nanos() + silentNanos);
        if (reassembler.isWaiting()) {
            reassembler.advance(now);
            order.advance(now.nanos(), reassembler.isWaiting());
        }
        // Not the silence: a copy whose packets are still in the pipe would be taken for other traffic.
        copies.advance(latest);
        if (silentNanos > SETTLE_NANOS && !reassembler.isWaiting()) {
            analysis.settleFrames();
        }
    }

    /** Ends all connections, reports the packets that were skipped, and finishes the analysis. */
    public Summary finish() {
        endConnections();
        skipped.forEach((reason, packets) -> {
            String message = Words.count(packets.count, "packet") + " skipped: " + reason;
            Place place = new Place(packets.first, null, null);
            report(Finding.of(CommonRules.PACKETS_SKIPPED, place, null, message).about(reason));
        });
        analysis.captureEnded(latest);
        Summary.Traffic all = analysis.traffic(packetCount);
        return analysis.finish(
                new Summary.Traffic(packetCount, all.tcpConnections() - copies.foldedCount(), all.tcpBytes()));
    }

    /** Ends all connections after the latest packet. */
    public void endConnections() {
        reassembler.finish(latest);
        order.advance(latest.nanos(), false);
    }

    /** Reports a finding about the capture, after the results of all packets so far. */
    public void report(Finding finding) {
        analysis.enqueue(latest, report -> report.finding(finding));
    }
}
