package dgmtap.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.simple.TrafficScript;
import java.nio.ByteOrder;
import java.util.stream.Stream;

/** The usual steps of R-Type sessions, for scripts to build on. The client is called al. */
public final class RtypeScript {
    public static final int PORT = 6000;

    public final TrafficScript traffic;
    public ByteOrder order = ByteOrder.BIG_ENDIAN;

    public RtypeScript(TrafficScript traffic) {
        this.traffic = traffic;
    }

    public Bytes packet(String type, Object... values) {
        return PacketType.valueOf(type).with(order, values);
    }

    public Bytes object(String change, int time, int id) {
        return packet("OBJECT_" + change, time, id, -1, 2, 0, "a.png");
    }

    public TrafficScript.ScriptedConnection loggedIn(String name) {
        return traffic.connect().client(packet("AUTH", name)).server(packet("AUTH_ACK"));
    }

    public TrafficScript.ScriptedConnection joined(String name) {
        return loggedIn(name).client(packet("JOIN", "red")).server(packet("JOIN_ACK"));
    }

    public TrafficScript.ScriptedConnection informed() {
        return joined("al")
                .client(packet("READY"))
                .server(
                        packet("READY_REPLY", "al"),
                        packet("PLAYER_INFO", PORT + 1, 0, "bob"),
                        packet("PLAYER_INFO", PORT, 1, "al"));
    }

    public TrafficScript.ScriptedConnection offered() {
        return informed().server(packet("FILE_OFFER", 3, "a.png"));
    }

    public TrafficScript.ScriptedConnection started() {
        return offered()
                .client(packet("FILE_WANTED"))
                .server(packet("FILE_DATA", "abc"), packet("FILE_END"), packet("FILES_END"))
                .client(packet("START"))
                .server(packet("START_ACK"));
    }

    /** Sends READY, and gets as far as the end of the files, of which there are none. */
    public TrafficScript.ScriptedConnection prepare(TrafficScript.ScriptedConnection member, String name, int id) {
        return member.client(packet("READY"))
                .server(packet("READY_REPLY", name), packet("PLAYER_INFO", PORT, id, name), packet("FILES_END"));
    }

    public TrafficScript.ScriptedConnection play(TrafficScript.ScriptedConnection member, String name, int id) {
        return prepare(member, name, id).client(packet("START")).server(packet("START_ACK"));
    }

    /** Has each client send a packet that changes nothing, which shows that it is still there. */
    public void stayAlive(TrafficScript.ScriptedConnection... connections) {
        Stream.of(connections).forEach(connection -> connection.client(packet("ALIVE", "")));
    }
}
