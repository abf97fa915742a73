package dgmtap.net;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;

/** Tells which addresses lead to the host that this program runs on. */
public final class LocalAddresses {
    private LocalAddresses() {}

    /**
     * Whether it is a loopback address, the wildcard address, or the address of one of this host's interfaces. If the
     * interfaces cannot be listed the answer is yes, since callers use it to refuse a target.
     */
    public static boolean contains(InetAddress address) {
        try {
            return address.isLoopbackAddress()
                    || address.isAnyLocalAddress()
                    || NetworkInterface.getByInetAddress(address) != null;
        } catch (SocketException e) {
            return true;
        }
    }

    /** Whether a connection to {@code target} can arrive at a socket of this host that is bound to {@code listener}. */
    public static boolean reaches(InetSocketAddress target, InetSocketAddress listener) {
        InetAddress dialled = target.getAddress();
        InetAddress bound = listener.getAddress();
        if (target.getPort() != listener.getPort()) {
            return false;
        } else if (dialled.equals(bound) || dialled.isAnyLocalAddress()) {
            return true;
        }
        // The IPv6 wildcard accepts IPv4 connections too.
        boolean acceptsFamily = bound instanceof Inet6Address || dialled instanceof Inet4Address;
        return bound.isAnyLocalAddress() && acceptsFamily && contains(dialled);
    }
}
