package dgmtap.reference.dgmt.server;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.FieldWriter;
import dgmtap.protocol.Message;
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

/** A server on a virtual network, with clients that a test speaks for, and an analysis of all that they say. */
public final class ServerFixture {
    public static final Endpoint SERVER = Endpoint.parse("192.0.2.1:1379");
    public static final ServerKey KEY = ServerKey.generate(1024, new SeededRandom(1));
    public static final String PASSWORD = "Tetris#2011";

    public final MemoryStore store = new MemoryStore();
    public final VirtualNetwork network;
    public final List<Message> traffic = new ArrayList<>();
    public final List<String> log = new ArrayList<>();

    private final PacketFeed feed =
            new PacketFeed(new Analysis(List.of(new DgmtProtocol(DgmtOptions.DEFAULTS)), new AnalysisListener() {
                @Override
                public void message(Message message) {
                    traffic.add(message);
                }
            }));
    private int hostCount;

    public ServerFixture() {
        network = new VirtualNetwork(Instant.EPOCH, Segmenter.ofPackets(packet -> feed.accept(packet.get())));
    }

    public static ServerFixture withServer(boolean compatible) {
        ServerFixture bed = new ServerFixture();
        try {
            new Server(
                            bed.network.host(SERVER.address()),
                            new Server.Settings(KEY, bed.store, compatible, new SeededRandom(2), bed.log::add))
                    .listen(SERVER);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bed;
    }

    public Host newHost() {
        return network.host(new FieldWriter().u16(0x0A00).u16(++hostCount).toBytes());
    }

    public Puppet connect(Revision revision) {
        return new Puppet(this, newHost(), Channel.SERVER, revision).dial(SERVER);
    }

    public Puppet user(String name, Revision revision) {
        return connect(revision).greet().logIn(name);
    }

    public void settle() {
        network.runFor(Duration.ofMillis(20));
    }

    public Summary finish() {
        return feed.finish();
    }
}
