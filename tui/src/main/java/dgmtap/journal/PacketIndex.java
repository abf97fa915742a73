package dgmtap.journal;

import dgmtap.stream.Moment;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells roughly where a packet's entries are. A binary search would not do, since files are interleaved, and a file's
 * packets may be analysed out of order.
 */
final class PacketIndex {
    private static final int SPAN_POSITIONS = 256;
    /** A late finding may point at an early packet, and so widen its span. The packet's own span comes before those. */
    private static final int MAX_SPANS_READ = 16;

    private final Map<@Nullable String, Deque<Span>> spansByFile = new HashMap<>();

    /** The lowest and highest packet number of one file, among {@link #SPAN_POSITIONS} positions from {@code start}. */
    private record Span(long start, long lowest, long highest) {}

    void add(long position, Moment moment) {
        Deque<Span> spans = spansByFile.computeIfAbsent(moment.file(), any -> new ArrayDeque<>());
        long packet = moment.packet();
        boolean continues = !spans.isEmpty() && position < spans.getLast().start + SPAN_POSITIONS;
        Span last = continues ? spans.removeLast() : new Span(position, packet, packet);
        spans.add(new Span(last.start, Math.min(last.lowest, packet), Math.max(last.highest, packet)));
    }

    void evictBefore(long position) {
        spansByFile.values().forEach(spans -> spans.removeIf(span -> span.start + SPAN_POSITIONS <= position));
    }

    /** Returns positions among which are those of the packet, or else of the next packet that has entries. */
    LongStream candidates(@Nullable String file, long packet) {
        Deque<Span> spans = spansByFile.getOrDefault(file, new ArrayDeque<>());
        Stream<Span> around = spans.stream()
                .filter(span -> span.lowest <= packet && packet <= span.highest)
                .limit(MAX_SPANS_READ);
        Stream<Span> next =
                spans.stream()
                        .filter(span -> span.lowest > packet)
                        .min(Comparator.comparingLong(Span::lowest))
                        .stream();
        return Stream.concat(around, next)
                .flatMapToLong(span -> LongStream.range(span.start, span.start + SPAN_POSITIONS));
    }

    List<String> files() {
        return spansByFile.keySet().stream().filter(Objects::nonNull).sorted().toList();
    }
}
