package dgmtap.reference.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.reference.SimpleGame;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.host.Host;
import dgmtap.rtype.PacketType;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

public final class Rtype implements SimpleGame {
    static final String SHIP = "ship.png";
    static final String ENEMY = "bydo.png";

    final RtypeProtocol protocol;
    private final ByteOrder order;

    public Rtype(ByteOrder order) {
        this.order = order;
        this.protocol = new RtypeProtocol(order);
    }

    Bytes packet(PacketType type, Object... values) {
        return type.with(order, values);
    }

    /** The specification names none. */
    @Override
    public int usualPort() {
        return 4259;
    }

    @Override
    public Service serve(Host host, Endpoint local, int capacity, Random random, Consumer<String> log)
            throws IOException {
        Hangar hangar = new Hangar(this, host, random, log);
        Host.Listening listening = host.listen(local, () -> new Visitor(hangar).link);
        return new Service(listening.endpoint(), () -> {
            listening.listener().cancel();
            List.copyOf(hangar.visitors).forEach(visitor -> visitor.link.ended("the server is stopping"));
        });
    }

    @Override
    public void play(Host host, Plan plan, Peer.Observer observer) {
        new Wingman(this, host, plan, observer).connect();
    }
}
