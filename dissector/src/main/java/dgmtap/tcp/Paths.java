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

    /** Keeps a side's first path, unless that has no tunnel and a later one has. */
    void add(Side sender, long path) {
        int index = sender.ordinal();
        if (!hasSent[index] || (tunnels(paths[index]) == 0 && tunnels(path) != 0)) {
            paths[index] = path;
        }
        hasSent[index] = true;
    }

    boolean has(Side sender, long path) {
        return paths[sender.ordinal()] == path;
    }

    boolean hasSent(Side sender) {
        return hasSent[sender.ordinal()];
    }

    /** Whether the side's path and the given one both have tunnels, and not the same. */
    boolean isInOtherTunnel(Side sender, long path) {
        long own = tunnels(paths[sender.ordinal()]);
        return own != 0 && tunnels(path) != 0 && own != tunnels(path);
    }

    private static long tunnels(long path) {
        return path >>> 32;
    }
}
