package dgmtap.reference.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.reference.host.Host;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;

/** What all connections of a server share. */
final class Hangar {
    static final int MAX_VISITORS = 1024;
    private static final List<String> ROOM_NAMES =
            List.of("red", "blue", "green", "yellow", "orange", "purple", "cyan", "pink", "grey", "white");

    final RtypePrograms game;
    final Host host;
    final Random random;
    final Consumer<String> log;
    final Set<Visitor> visitors = new LinkedHashSet<>();
    final Map<String, Squadron> rooms = new LinkedHashMap<>();
    /** What a client needs to play. The bytes are made up. */
    final Map<String, Bytes> files = new LinkedHashMap<>();

    Hangar(RtypePrograms game, Host host, Random random, Consumer<String> log) {
        this.game = game;
        this.host = host;
        this.random = random;
        this.log = log;
        ROOM_NAMES.forEach(name -> rooms.put(name, new Squadron(this, name)));
        for (String name : List.of(RtypePrograms.SHIP, RtypePrograms.ENEMY)) {
            byte[] content = new byte[600];
            random.nextBytes(content);
            files.put(name, Bytes.wrap(content));
        }
    }
}
