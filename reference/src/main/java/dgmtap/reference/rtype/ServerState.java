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

/** What all sessions of an R-Type server share: its fixed rooms, and the files that it offers. */
final class ServerState {
    static final int MAX_SESSIONS = 1024;
    private static final List<String> ROOM_NAMES =
            List.of("red", "blue", "green", "yellow", "orange", "purple", "cyan", "pink", "grey", "white");

    final RtypePrograms programs;
    final Host host;
    final Random random;
    final Consumer<String> log;
    final Set<ClientSession> sessions = new LinkedHashSet<>();
    final Map<String, Room> rooms = new LinkedHashMap<>();
    /** The files that a client needs in order to play, by name. Their content is random bytes. */
    final Map<String, Bytes> files = new LinkedHashMap<>();

    ServerState(RtypePrograms programs, Host host, Random random, Consumer<String> log) {
        this.programs = programs;
        this.host = host;
        this.random = random;
        this.log = log;
        ROOM_NAMES.forEach(name -> rooms.put(name, new Room(this, name)));
        for (String name : List.of(RtypePrograms.SHIP, RtypePrograms.ENEMY)) {
            byte[] content = new byte[600];
            random.nextBytes(content);
            files.put(name, Bytes.wrap(content));
        }
    }
}
