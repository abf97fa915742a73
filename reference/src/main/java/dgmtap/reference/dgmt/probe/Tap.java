package dgmtap.reference.dgmt.probe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.finding.Severity;
import dgmtap.probe.Outcome;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.Link;
import dgmtap.reference.host.LinkHandler;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Records links as packets, and has them judged as {@code check} would judge them. It is used on the host's thread. */
final class Tap {
    private final Host host;
    private final Segmenter network;
    private final long epochNanos;
    private @Nullable PacketFeed examination;
    private long connectionCount;

    Tap(Host host, Consumer<Supplier<Packet>> recording) {
        this.host = host;
        this.epochNanos =
                Duration.between(Instant.EPOCH, Instant.now()).minus(host.now()).toNanos();
        this.network = Segmenter.ofPackets(packet -> {
            recording.accept(packet);
            if (examination != null) {
                examination.accept(packet.get());
            }
        });
    }

    void beginExamination() {
        examination =
                new PacketFeed(new Analysis(List.of(new DgmtProtocol(DgmtOptions.DEFAULTS)), AnalysisListener.SILENT));
    }

    Summary endExamination() {
        Summary summary = requireNonNull(examination).finish();
        examination = null;
        return summary;
    }

    /** An error fails a case, and anything less is a warning. */
    static void judge(Stream<Summary.FindingGroup> worstFirst) {
        List<Finding> findings = worstFirst.map(Summary.FindingGroup::first).toList();
        if (!findings.isEmpty()) {
            throw new Verdict(
                    findings.get(0).severity() == Severity.ERROR ? Outcome.FAILED : Outcome.WARNING,
                    "no findings",
                    findings.stream()
                            .limit(5)
                            .map(each ->
                                    each.code() + " (" + FindingText.location(each) + "): " + FindingText.body(each))
                            .collect(Collectors.joining("; ")));
        }
    }

    private Moment now() {
        return new Moment((epochNanos + host.now().toNanos()) / 1000 * 1000, 0);
    }

    /** Stands between a link and its handler. */
    final class Watched implements LinkHandler, Link {
        private static final int OPENING_BYTES = 64;

        /** The first bytes that came. */
        Bytes opening = Bytes.EMPTY;

        private final LinkHandler handler;
        private final Side ownSide;
        private @Nullable Link link;
        private @Nullable Connection connection;
        private @Nullable List<Bytes> withheld;
        private boolean hasHungUp;

        Watched(LinkHandler handler, Side ownSide) {
            this.handler = handler;
            this.ownSide = ownSide;
        }

        boolean isOpen() {
            return connection != null;
        }

        /** Whether the other side ended it first. */
        boolean hasHungUp() {
            return hasHungUp;
        }

        /** While it is on, what is sent waits. */
        void withhold(boolean isOn) {
            List<Bytes> waiting = requireNonNullElse(withheld, List.of());
            withheld = isOn ? new ArrayList<>() : null;
            waiting.forEach(this::send);
        }

        @Override
        public void opened(Link opened) {
            link = opened;
            connection = new Connection(
                    connectionCount++, ownSide.pick(local(), remote()), ownSide.pick(remote(), local()), true);
            network.opened(connection, now());
            handler.opened(this);
        }

        @Override
        public void received(Bytes bytes) {
            opening = opening.concat(bytes.first(OPENING_BYTES - opening.size()));
            if (connection != null) {
                network.bytes(connection, ownSide.other(), bytes, now());
            }
            handler.received(bytes);
        }

        @Override
        public void ended(String reason) {
            if (connection != null) {
                hasHungUp = true;
                network.closed(connection, ownSide.other(), false, now());
            }
            handler.ended(reason);
        }

        @Override
        public Endpoint local() {
            return requireNonNull(link).local();
        }

        @Override
        public Endpoint remote() {
            return requireNonNull(link).remote();
        }

        @Override
        public void send(Bytes bytes) {
            if (withheld != null) {
                withheld.add(bytes);
            } else if (connection != null) {
                network.bytes(connection, ownSide, bytes, now());
                requireNonNull(link).send(bytes);
            }
        }

        @Override
        public void setReading(boolean reading) {
            requireNonNull(link).setReading(reading);
        }

        @Override
        public void close() {
            if (connection != null) {
                network.closed(connection, ownSide, false, now());
                network.ended(connection, now());
                connection = null;
                requireNonNull(link).close();
            }
        }
    }
}
