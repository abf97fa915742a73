package dgmtap.clock;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A flow that one part holds several times over, each time with another host's time stamps.
 *
 * @param lags how long after the first copy of a packet the others come
 * @param lateOnlyAfter the stamp after which only the host with the first lag still captures; else the greatest long
 * @param isIrregular whether packets that only one host saw lie among the others, so that their clock is unknown
 */
public record RepeatedFlow(boolean isTcp, List<Long> lags, long lateOnlyAfter, boolean isIrregular) {
    /** Shorter lags do no harm, and retransmissions have them. */
    static final long MIN_LAG_NANOS = Duration.ofMillis(250).toNanos();

    private static final int MIN_SEGMENTS = 4;
    private static final int MIN_DATAGRAMS = 8;
    private static final int MAX_LAGS = 3;

    private record Repeat(HashSample.Sighting first, long lag) {}

    /** Takes the sightings of each sampled transmission of one flow. Returns null if the flow is there only once. */
    static @Nullable RepeatedFlow find(List<List<HashSample.Sighting>> transmissions) {
        boolean isTcp = transmissions.get(0).get(0).isTcp();
        List<HashSample.Sighting> firsts = new ArrayList<>();
        List<Long> singles = new ArrayList<>();
        List<Repeat> repeats = new ArrayList<>();
        for (List<HashSample.Sighting> all : transmissions) {
            HashSample.Sighting first = all.get(0);
            if (isTcp || all.size() <= 2) {
                firsts.add(first);
                all.stream()
                        .filter(each -> each.mayBeCopyOf(first) && each.nanos() - first.nanos() >= MIN_LAG_NANOS)
                        .forEach(each -> repeats.add(new Repeat(first, each.nanos() - first.nanos())));
            }
            if (all.size() == 1) {
                singles.add(first.nanos());
            }
        }
        List<List<Repeat>> clusters = new ArrayList<>();
        while (clusters.size() < MAX_LAGS && repeats.size() >= (isTcp ? MIN_SEGMENTS : MIN_DATAGRAMS)) {
            List<Repeat> cluster = Lags.largestCluster(repeats, Repeat::lag);
            if (cluster.size() < (isTcp ? MIN_SEGMENTS : MIN_DATAGRAMS) || !isSystematic(cluster, firsts)) {
                break;
            }
            clusters.add(cluster);
            repeats.removeIf(each -> each.lag >= cluster.get(0).lag && each.lag <= cluster.get(cluster.size() - 1).lag);
        }
        return clusters.isEmpty() ? null : of(clusters, singles);
    }

    /** Retransmissions repeat some segments of a sender. A second capture repeats nearly all, in both directions. */
    private static boolean isSystematic(List<Repeat> cluster, List<HashSample.Sighting> firsts) {
        long from = stamps(cluster).min().orElseThrow();
        long until = stamps(cluster).max().orElseThrow();
        long lag = cluster.get(0).lag;
        // At first, the stamps of the one host mix with those of the other's earlier packets.
        long settled = from + lag < until ? from + lag : from;
        long all = firsts.stream()
                .filter(each -> each.nanos() >= settled && each.nanos() <= until)
                .count();
        long repeated = stamps(cluster).filter(stamp -> stamp >= settled).count();
        return 5 * repeated >= 4 * all
                && cluster.stream()
                                .map(each -> each.first.direction())
                                .distinct()
                                .count()
                        > 1;
    }

    private static RepeatedFlow of(List<List<Repeat>> clusters, List<Long> singles) {
        List<Long> lags =
                clusters.stream().map(each -> Lags.offsetOf(each, Repeat::lag)).toList();
        List<Repeat> main = clusters.get(0);
        long lag = lags.get(0);
        long from = stamps(main).min().orElseThrow();
        long until = stamps(main).max().orElseThrow();
        boolean earlyHostGoesOn = singles.stream().anyMatch(stamp -> stamp > until && stamp < until + lag);
        boolean isIrregular = singles.stream().anyMatch(stamp -> stamp > from && stamp < until);
        return new RepeatedFlow(
                main.get(0).first.isTcp(), lags, earlyHostGoesOn ? Long.MAX_VALUE : until + lag, isIrregular);
    }

    private static LongStream stamps(List<Repeat> repeats) {
        return repeats.stream().mapToLong(each -> each.first.nanos());
    }
}
