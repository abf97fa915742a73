package dgmtap.sniff;

import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.capture.Packet;
import dgmtap.live.Recording;
import dgmtap.text.Words;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Takes packets from the kernel's queue to the recording and the analysis, and accounts for those that are lost. */
final class CaptureLoop {
    /** The longest that the kernel is assumed to take to make a packet available after it has arrived. */
    private static final long HANDOVER_NANOS = Duration.ofMillis(200).toNanos();

    private static final long FLUSH_NANOS = Duration.ofMillis(200).toNanos();
    private static final long POLL_NANOS = Duration.ofMillis(20).toNanos();

    private final PacketSource source;
    private final PacketFeed feed;
    private final Recording recording;
    private final Consumer<String> warnings;
    private PacketSource.Drops drops = new PacketSource.Drops(0, 0);
    private long packetCount;
    private long uncheckedCount;

    CaptureLoop(PacketSource source, PacketFeed feed, Recording recording, Consumer<String> warnings) {
        this.source = source;
        this.feed = feed;
        this.recording = recording;
        this.warnings = warnings;
    }

    /**
     * Runs until told to stop, and then empties the queue.
     *
     * @param flush called several times a second
     * @param checkingTime how long the analysis may go on after the stop; packets that are left then are only recorded
     */
    Summary run(Runnable flush, BooleanSupplier isStopped, Duration checkingTime) {
        try {
            while (!isStopped.getAsBoolean()) {
                captureUntil(System.nanoTime() + FLUSH_NANOS);
                recording.flush();
                flush.run();
                countDrops();
            }
            // Count before draining: packets that the kernel drops from here on arrived after the stop.
            countDrops();
            drain(checkingTime);
        } catch (SniffException e) {
            warnings.accept("the capture has ended: " + e.getMessage());
        }
        recording.close();
        reportCounts();
        return feed.finish();
    }

    private void captureUntil(long end) throws SniffException {
        while (System.nanoTime() - end < 0) {
            long pollNanos = epochNanos();
            Packet packet = source.poll();
            if (packet == null) {
                feed.catchUp(pollNanos - HANDOVER_NANOS);
                LockSupport.parkNanos(POLL_NANOS);
            } else {
                record(packet);
                feed.accept(packet);
            }
        }
    }

    /**
     * Reads the packets that arrived before this call. It stops at the first later one, since traffic may never end.
     */
    private void drain(Duration checkingTime) throws SniffException {
        long stop = epochNanos();
        long start = System.nanoTime();
        while (true) {
            long elapsed = System.nanoTime() - start;
            Packet packet = source.poll();
            if (packet == null && elapsed < HANDOVER_NANOS) {
                LockSupport.parkNanos(POLL_NANOS);
                continue;
            }
            if (packet == null || packet.moment().nanos() > stop) {
                return;
            }
            record(packet);
            if (elapsed < checkingTime.toNanos()) {
                feed.accept(packet);
            } else {
                uncheckedCount++;
            }
        }
    }

    private void record(Packet packet) {
        packetCount++;
        recording.write(() -> packet);
    }

    private void countDrops() throws SniffException {
        PacketSource.Drops before = drops;
        drops = source.drops();
        if (drops.byKernel() > before.byKernel()) {
            warnings.accept("the kernel has dropped " + Words.count(drops.byKernel(), "packet")
                    + ", which show as gaps; narrow the capture with -f");
        }
    }

    private void reportCounts() {
        warnings.accept(Words.count(packetCount, "packet") + " captured, " + Words.number(drops.byKernel())
                + " dropped by the kernel"
                + (drops.byInterface() > 0 ? ", " + Words.number(drops.byInterface()) + " by the interface" : ""));
        if (uncheckedCount > 0) {
            warnings.accept("the report leaves out the last " + Words.count(uncheckedCount, "packet")
                    + ", for lack of time; a recording made with -w has them all, for dgmtap check");
        }
    }

    private static long epochNanos() {
        return Duration.between(Instant.EPOCH, Instant.now()).toNanos();
    }
}
