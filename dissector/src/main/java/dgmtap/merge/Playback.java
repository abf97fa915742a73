package dgmtap.merge;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.PacketFeed;
import dgmtap.capture.Packet;
import dgmtap.clock.Alignment;
import dgmtap.clock.MixedClocks;
import dgmtap.clock.Run;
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

/** Feeds the packets of one session in the order of their corrected times. A run is opened only when its time comes. */
final class Playback {
    /** What the runs whose files cannot stay open may read ahead, together. */
    private static final long READ_AHEAD_BYTES = 8 << 20;

    private final Timeline timeline;
    private final PacketFeed feed;
    private final OpenFiles files;
    private final Deque<RunReader> unopened;
    private final Queue<Turn> turns =
            new PriorityQueue<>(Comparator.comparingLong(Turn::nanos).thenComparingInt(Turn::rank));
    private final Queue<Alignment.LastSight> lastSights =
            new PriorityQueue<>(Comparator.comparingLong(Alignment.LastSight::nanos));
    /** TCP drops repeats by itself, but a datagram that two hosts saw would be read twice. */
    private final Copies datagrams = new Copies();

    /** Only these can have copies. In the pieces of a ring buffer, an equal datagram was sent again. */
    private final Set<Run> overlappingRuns;

    private final Map<Integer, IOException> failures = new TreeMap<>();
    private int openedCount;
    private long position;

    /** A reader whose next packet has this time. At equal times, the reader that was opened first has its turn. */
    private record Turn(long nanos, int rank, RunReader reader) {}

    Playback(Timeline timeline, Session session, PacketFeed feed, boolean isForResults) {
        this.timeline = timeline;
        this.feed = feed;
        this.files = new OpenFiles(timeline.files(), isForResults);
        this.overlappingRuns = timeline.overlapping(session.runs());
        List<RunReader> readers = new ArrayList<>();
        for (Run run : session.runs()) {
            long ahead = timeline.alignment().aheadNanos(run);
            MixedClocks.Guess guess = session.guesses().get(run);
            if (guess == null) {
                readers.add(new RunReader(run, ahead, null));
                continue;
            }
            MixedClocks mixed = requireNonNull(timeline.mixed().get(run));
            for (int clock = 0; clock < guess.clocks().size(); clock++) {
                readers.add(
                        new RunReader(run, ahead + guess.clocks().get(clock), new ClockFilter(mixed, guess, clock)));
            }
            if (session.runs().size() == 1) {
                lastSights.addAll(mixed.lastSights(guess));
            }
        }
        readers.sort(Comparator.comparingLong(RunReader::startNanos).thenComparingLong(RunReader::endNanos));
        this.unopened = new ArrayDeque<>(readers);
        lastSights.addAll(timeline.alignment().lastSights(Set.copyOf(session.runs())));
    }

    /** Feeds all packets, and returns the position of the last. Those of earlier sessions end at {@code after}. */
    long play(long after) {
        position = after;
        try {
            while (!turns.isEmpty() || !unopened.isEmpty()) {
                if (!unopened.isEmpty()
                        && (turns.isEmpty() || unopened.element().startNanos() < turns.element().nanos)) {
                    queue(unopened.remove(), openedCount++);
                } else {
                    Turn turn = turns.remove();
                    feed(turn.reader.take(), turn.reader.run());
                    queue(turn.reader, turn.rank);
                }
            }
        } finally {
            files.closeAll();
        }
        return position;
    }

    /** Returns why files could not be read as far as in the survey, by their indexes. */
    Map<Integer, IOException> failures() {
        return failures;
    }

    private void queue(RunReader reader, int rank) {
        try {
            if (reader.prepare(files, READ_AHEAD_BYTES / (turns.size() + unopened.size() + 1))) {
                turns.add(new Turn(reader.nextNanos(), rank, reader));
            }
        } catch (IOException e) {
            failures.putIfAbsent(reader.run().file(), e);
        }
    }

    private void feed(RunReader.Item item, Run run) {
        position++;
        if (item.isCopy() || isCopiedDatagram(item, run)) {
            feed.acceptCopy();
            return;
        }
        while (!lastSights.isEmpty() && lastSights.element().nanos() < item.nanos()) {
            feed.endConnection(lastSights.remove().route());
        }
        Packet packet = item.packet();
        Moment moment = new Moment(item.nanos(), packet.moment().packet(), timeline.fileName(run.file()), position);
        feed.accept(
                new Packet(moment, packet.linkType(), packet.data(), packet.missingByteCount(), packet.alteration()));
    }

    private boolean isCopiedDatagram(RunReader.Item item, Run run) {
        Long identity = item.datagram();
        if (identity == null || !overlappingRuns.contains(run)) {
            return false;
        }
        int host = timeline.alignment().hostOf(run);
        boolean isCopy = datagrams.matchCopy(identity, item.nanos(), host);
        if (!isCopy) {
            datagrams.addOriginal(identity, item.nanos(), host);
        }
        return isCopy;
    }
}
