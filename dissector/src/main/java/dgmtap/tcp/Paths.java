package dgmtap.tcp;

import dgmtap.packet.TcpSegment;
import dgmtap.stream.Side;

/** The {@link TcpSegment#path} of each direction of a connection. Until a side has sent, it has the other's path. */
final class Paths {
    private final long[] paths;
    private final boolean[] hasSent = new boolean[2];

    Paths(long first) {
        paths = new long[] {first, first};
    }

    /** Keeps the first path of a side, unless that has no tunnel and a later one has. */
    void add(Side sender, long path) {
        int index = sender.pick(0, 1);
        if (!hasSent[index] || (tunnels(paths[index]) == 0 && tunnels(path) != 0)) {
            paths[index] = path;
        }
        hasSent[index] = true;
    }

    boolean has(Side sender, long path) {
        return paths[sender.pick(0, 1)] == path;
    }

    boolean hasSent(Side sender) {
        return hasSent[sender.pick(0, 1)];
    }

    /** Whether the side's path and the given one both have tunnels, and not the same. */
    boolean isInOtherTunnel(Side sender, long path) {
        int own = tunnels(paths[sender.pick(0, 1)]);
        return own != 0 && tunnels(path) != 0 && own != tunnels(path);
    }

    /** Returns the part of a path that identifies its tunnels; 0 if it has none. */
    static int tunnels(long path) {
        return (int) (path >>> 32);
    }
}
