package dgmtap.reference.dominate;

import dgmtap.dominate.DominateProtocol;
import dgmtap.reference.SimpleGame;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.util.Random;
import java.util.function.Consumer;

public final class Dominate implements SimpleGame {
    static final DominateProtocol PROTOCOL = new DominateProtocol();

    @Override
    public int usualPort() {
        return 8822;
    }

    @Override
    public Service serve(Host host, Endpoint local, int capacity, Random random, Consumer<String> log)
            throws IOException {
        Hall hall = new Hall(capacity, random, log);
        Host.Listening listening = host.listen(local, () -> new Guest(host, hall).link);
        return new Service(listening.endpoint(), () -> {
            listening.listener().cancel();
            hall.close();
        });
    }

    @Override
    public void play(Host host, Plan plan, Peer.Observer observer) {
        new Spectator(host, plan, observer).connect();
    }
}
