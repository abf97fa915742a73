package dgmtap.reference.dgmt.server;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.capture.Packet;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.FieldWriter;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.VirtualNetwork;
import dgmtap.stream.Endpoint;
import dgmtap.tcp.Segmenter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** A virtual network for a reference server and scripted clients. It records their traffic for analysis. */
public final class ServerFixture {
    public static final Endpoint SERVER = Endpoint.parse("192.0.2.1:1379");
    public static final ServerKey KEY = ServerKey.generate(1024, new SeededRandom(1));
    public static final String PASSWORD = "Tetris#2011";

    public final MemoryStore store = new MemoryStore();
    public final VirtualNetwork network;
    public final List<String> log = new ArrayList<>();

    private final List<Packet> packets = new ArrayList<>();
    private int hostCount;

    public ServerFixture() {
        network = new VirtualNetwork(Instant.EPOCH, Segmenter.ofPackets(packet -> packets.add(packet.get())));
    }

    public static ServerFixture withServer(boolean compatible) {
        ServerFixture fixture = new ServerFixture();
        try {
            new Server(
                            fixture.network.host(SERVER.address()),
                            new Server.Settings(KEY, fixture.store, compatible, new SeededRandom(2), fixture.log::add))
                    .listen(SERVER);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return fixture;
    }

    public Host newHost() {
        return network.host(new FieldWriter().u16(0x0A00).u16(++hostCount).toBytes());
    }

    public ScriptedParty connect(Revision revision) {
        return new ScriptedParty(this, newHost(), Channel.SERVER, revision).connect(SERVER);
    }

    public ScriptedParty user(String name, Revision revision) {
        return connect(revision).sendHello().logIn(name);
    }

    /** Runs the network long enough for a request and its reply. */
    public void settle() {
        network.runFor(Duration.ofMillis(20));
    }

    /** Analyses all traffic so far, as {@code check} would. */
    public Summary analyse() {
        PacketFeed feed =
                new PacketFeed(new Analysis(List.of(new DgmtProtocol(DgmtOptions.DEFAULTS)), AnalysisListener.SILENT));
        packets.forEach(feed::accept);
        return feed.finish();
    }
}
