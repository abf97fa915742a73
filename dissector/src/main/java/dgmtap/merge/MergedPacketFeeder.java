package dgmtap.merge;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.PacketFeed;
import dgmtap.capture.Packet;
import dgmtap.clock.ClockAlignment;
import dgmtap.clock.FilePart;
import dgmtap.clock.MixedClocks;
import dgmtap.clock.Silence;
import dgmtap.stream.Moment;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;

/** Feeds the packets of one group in the order of their corrected times. A part is opened only when its time comes. */
final class MergedPacketFeeder {
    /** What the parts whose files cannot stay open may read ahead, together. */
    private static final long READ_AHEAD_BYTES = 8 << 20;

    private final Timeline timeline;
    private final PacketFeed feed;
    private final OpenFiles files;
    private final Deque<FilePartReader> unopened;
    private final Queue<Turn> turns =
            new PriorityQueue<>(Comparator.comparingLong(Turn::nanos).thenComparingLong(Turn::rank));
    private final Queue<ClockAlignment.ConnectionEnd> connectionEnds =
            new PriorityQueue<>(Comparator.comparingLong(ClockAlignment.ConnectionEnd::nanos));
    /** TCP drops repeats by itself, but a datagram that two hosts saw would be read twice. */
    private final CopyMatcher datagrams = new CopyMatcher();

    /** Only these can have copies. In the pieces of a ring buffer, an equal datagram was sent again. */
    private final Set<FilePart> overlappingParts;

    private final Map<Integer, IOException> failures = new TreeMap<>();
    private List<Silence> skipped = List.of();
    private int openedCount;
    private long position;

    /**
     * A reader whose next packet has this time. At equal times the lowest rank has its turn: the reader that was fed
     * last, so that a piece of a ring buffer is read to its end, and else the one that was opened first.
     */
    private record Turn(long nanos, long rank, FilePartReader reader) {}

    MergedPacketFeeder(Timeline timeline, MergeGroup mergeGroup, PacketFeed feed, boolean isForResults) {
        this.timeline = timeline;
        this.feed = feed;
        this.files = new OpenFiles(timeline.files(), isForResults);
        this.overlappingParts = timeline.overlapping(mergeGroup.parts());
        List<FilePartReader> readers = new ArrayList<>();
        for (FilePart part : mergeGroup.parts()) {
            long ahead = timeline.alignment().aheadNanos(part);
            MixedClocks.Guess guess = mergeGroup.guesses().get(part);
            if (guess == null) {
                readers.add(new FilePartReader(part, ahead, null));
                continue;
            }
            MixedClocks mixed = requireNonNull(timeline.mixed().get(part));
            for (int clock = 0; clock < guess.clocks().size(); clock++) {
                readers.add(new FilePartReader(
                        part, ahead + guess.clocks().get(clock), new ClockFilter(mixed, guess, clock)));
            }
            if (mergeGroup.parts().size() == 1) {
                connectionEnds.addAll(mixed.connectionEnds(guess));
            }
        }
        readers.sort(Comparator.comparingLong(FilePartReader::startNanos).thenComparingLong(FilePartReader::endNanos));
        this.unopened = new ArrayDeque<>(readers);
        connectionEnds.addAll(timeline.alignment().connectionEnds(Set.copyOf(mergeGroup.parts())));
    }

    /** Has the packets fed as if no time had passed in these silences. */
    MergedPacketFeeder skipping(List<Silence> silences) {
        skipped = silences;
        return this;
    }

    /** Feeds all packets, and returns the position of the last. Those of earlier groups end at {@code after}. */
    long play(long after) {
        position = after;
        try {
            while (!turns.isEmpty() || !unopened.isEmpty()) {
                if (!unopened.isEmpty()
                        && (turns.isEmpty() || unopened.element().startNanos() < turns.element().nanos)) {
                    queue(unopened.remove(), openedCount++);
                } else {
                    Turn turn = turns.remove();
                    feed(turn.reader.take(), turn.reader.part());
                    queue(turn.reader, after - position);
                }
            }
        } finally {
            files.closeAll();
        }
        return position;
    }

    /** Returns why files could not be read as far as in the scan, by their indexes. */
    Map<Integer, IOException> failures() {
        return failures;
    }

    private void queue(FilePartReader reader, long rank) {
        try {
            if (reader.prepare(files, READ_AHEAD_BYTES / (turns.size() + unopened.size() + 1))) {
                turns.add(new Turn(reader.nextNanos(), rank, reader));
            }
        } catch (IOException e) {
            failures.putIfAbsent(reader.part().file(), e);
        }
    }

    private void feed(FilePartReader.Item item, FilePart part) {
        position++;
        if (item.isCopy() || isCopiedDatagram(item, part)) {
            feed.acceptCopy();
            return;
        }
        while (!connectionEnds.isEmpty() && connectionEnds.element().nanos() < item.nanos()) {
            feed.endConnection(connectionEnds.remove().route());
        }
        Packet packet = item.packet();
        long skippedNanos = 0;
        for (Silence silence : skipped) {
            skippedNanos += silence.passedAt(item.nanos());
        }
        Moment moment = new Moment(
                item.nanos() - skippedNanos, packet.moment().packet(), timeline.fileName(part.file()), position);
        feed.accept(
                new Packet(moment, packet.linkType(), packet.data(), packet.missingByteCount(), packet.alteration()));
    }

    private boolean isCopiedDatagram(FilePartReader.Item item, FilePart part) {
        Long identity = item.datagram();
        if (identity == null || !overlappingParts.contains(part)) {
            return false;
        }
        int host = timeline.alignment().hostOf(part);
        boolean isCopy = datagrams.matchCopy(identity, item.nanos(), host);
        if (!isCopy) {
            datagrams.addOriginal(identity, item.nanos(), host);
        }
        return isCopy;
    }
}
