package dgmtap.replay;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.PacketFeed;
import dgmtap.capture.Packet;
import dgmtap.filter.Filter;
import dgmtap.protocol.Protocol;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.VirtualNetwork;
import dgmtap.replay.script.Script;
import dgmtap.replay.script.ScriptBuilder;
import dgmtap.replay.script.UnreplayableException;
import dgmtap.stream.Endpoint;
import dgmtap.tcp.Segmenter;
import dgmtap.text.Words;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Replays on a virtual network, where waiting takes no real time. */
public final class ReplayFixture {
    public static final Endpoint UPSTREAM = Endpoint.parse("198.51.100.1:7000");

    public final VirtualNetwork network = new VirtualNetwork(Instant.EPOCH, Segmenter.ofPackets(packet -> {}));
    public final Host serverHost = network.host(UPSTREAM.address());
    public final Host clientHost = network.host(Endpoint.parse("198.51.100.2:0").address());
    public double speed = Double.POSITIVE_INFINITY;
    public Set<String> ignored = Set.of();

    public static Script scriptOf(Protocol protocol, List<Packet> packets) throws UnreplayableException {
        ScriptBuilder builder = new ScriptBuilder(List.of(protocol), any -> false, Filter.ALL, 1 << 24);
        PacketFeed feed = new PacketFeed(new Analysis(List.of(protocol), builder));
        packets.forEach(feed::accept);
        feed.finish();
        return builder.build();
    }

    public ReplayResult replay(Script script, Mapping mapping) {
        List<ReplayResult> results = new ArrayList<>();
        ReplaySettings settings =
                new ReplaySettings(UPSTREAM, speed, Duration.ofSeconds(5), ignored, content -> Set.of(), packet -> {});
        new Replay(clientHost, script, mapping, settings, results::add).start();
        network.runUntil(() -> !results.isEmpty());
        network.runFor(Duration.ofMillis(10));
        return results.get(0);
    }

    /** Returns a line for each difference and each finding, and one for a doubt. */
    public static List<String> faults(ReplayResult result) {
        return Stream.of(
                        result.differences().stream()
                                .map(each -> Words.label(each.kind()) + " " + each.type() + " ×" + each.count()
                                        + each.changes().stream()
                                                .map(c -> " " + c.path() + ": " + c.recorded() + " > " + c.live())
                                                .reduce("", String::concat)),
                        result.findings().stream()
                                .map(group -> group.first().code() + ": "
                                        + group.first().message()),
                        Stream.of(result.doubt()).filter(doubt -> !doubt.isEmpty()))
                .flatMap(lines -> lines)
                .toList();
    }
}
