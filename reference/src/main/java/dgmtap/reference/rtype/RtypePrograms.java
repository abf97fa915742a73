package dgmtap.reference.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.RunningServer;
import dgmtap.reference.host.Host;
import dgmtap.reference.simple.SimpleGenerator;
import dgmtap.rtype.PacketType;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.stream.Endpoint;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.nio.ByteOrder;
import java.security.SecureRandom;
import java.util.List;
import java.util.function.Consumer;

/** R-Type's reference server and bot. */
public final class RtypePrograms implements ReferencePrograms {
    static final String SHIP = "ship.png";
    static final String ENEMY = "bydo.png";

    final RtypeProtocol protocol;
    private final ByteOrder order;
    private final boolean provokesRefusals;

    /** Takes the byte order of all numbers on the wire, which the specification leaves open. */
    public RtypePrograms(ByteOrder order) {
        this(order, false);
    }

    private RtypePrograms(ByteOrder order, boolean provokesRefusals) {
        this.order = order;
        this.protocol = new RtypeProtocol(order);
        this.provokesRefusals = provokesRefusals;
    }

    Bytes packet(PacketType type, Object... values) {
        return type.with(order, values);
    }

    /** The specification names no port, so this one is dgmtap's choice. */
    @Override
    public int defaultPort() {
        return 4259;
    }

    @Override
    public RunningServer serve(Host host, Endpoint local, SecureRandom random, Consumer<String> log)
            throws IOException {
        ServerState server = new ServerState(this, host, random, log);
        Host.ListeningSocket listening = host.listen(local, () -> new ClientSession(server).link);
        return new RunningServer(listening.endpoint(), () -> {
            listening.listener().cancel();
            List.copyOf(server.sessions).forEach(session -> session.link.ended("the server is stopping"));
        });
    }

    @Override
    public void play(Host host, BotPlan plan, SecureRandom random, BotObserver observer) {
        new RtypeBot(this, host, plan, provokesRefusals, observer).connect();
    }

    @Override
    public int minGeneratedPlayers() {
        return 1;
    }

    @Override
    public int maxGeneratedPlayers() {
        return SimpleGenerator.MAX_PLAYERS;
    }

    @Override
    public void generate(CapturePlan plan, StreamListener traffic) throws IOException {
        SimpleGenerator.run(this, new RtypePrograms(order, true), plan, traffic);
    }
}
