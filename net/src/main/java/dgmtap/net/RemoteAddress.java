package dgmtap.net;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.security.Security;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A host and a port to connect to, with the addresses that the host's name stands for. It is thread-safe. */
public final class RemoteAddress {
    static {
        // Java would answer a second look-up from its cache for 30 s, and so miss a server that has just moved.
        Security.setProperty("networkaddress.cache.ttl", "0");
        Security.setProperty("networkaddress.cache.negative.ttl", "0");
    }

    private final String host;
    private final int port;
    private final Resolver resolver;
    private List<InetSocketAddress> addresses;
    private CompletableFuture<Void> latestLookUp = CompletableFuture.completedFuture(null);
    private int failureCount;
    private long nextLookUpNanos = System.nanoTime();

    /** Looks up a host's name. It may block. */
    public interface Resolver {
        /** Returns at least one address. */
        InetAddress[] resolve(String host) throws UnknownHostException;
    }

    private RemoteAddress(String host, int port, Resolver resolver, List<InetSocketAddress> addresses) {
        this.host = host;
        this.port = port;
        this.resolver = resolver;
        this.addresses = addresses;
    }

    /** One fixed address, for which nothing is ever looked up. */
    public static RemoteAddress of(InetSocketAddress address) {
        InetAddress host = address.getAddress();
        String text = host instanceof Inet4Address ? host.getHostAddress() : "[" + host.getHostAddress() + "]";
        return new RemoteAddress(text, address.getPort(), any -> new InetAddress[] {host}, List.of(address));
    }

    /** Asks the system for the addresses of a name or of a numeric host, and blocks until it answers. */
    public static RemoteAddress resolve(String host, int port) throws UnknownHostException {
        return resolve(host, port, InetAddress::getAllByName);
    }

    /** As {@link #resolve(String, int)}, with another source of addresses than the system. */
    public static RemoteAddress resolve(String host, int port, Resolver resolver) throws UnknownHostException {
        return new RemoteAddress(host, port, resolver, lookUp(host, port, resolver));
    }

    /** IPv4 comes first, since some protocols have room for no other addresses in their messages. */
    private static List<InetSocketAddress> lookUp(String host, int port, Resolver resolver)
            throws UnknownHostException {
        return Stream.of(resolver.resolve(host))
                .sorted(Comparator.comparing(address -> !(address instanceof Inet4Address)))
                .map(address -> new InetSocketAddress(address, port))
                .toList();
    }

    public int port() {
        return port;
    }

    /** At least one address, in the order in which to try them. The one that answered last comes first. */
    public synchronized List<InetSocketAddress> addresses() {
        return addresses;
    }

    /** The first of {@link #addresses}. */
    public InetSocketAddress preferred() {
        return addresses().get(0);
    }

    synchronized void prefer(InetSocketAddress address) {
        addresses =
                Stream.concat(Stream.of(address), addresses.stream()).distinct().toList();
    }

    /**
     * For UDP, where nothing confirms an address: makes the next one the preferred, if this one was. Once all have
     * failed, the name is looked up again, at most once a second.
     */
    public synchronized void failed(InetSocketAddress address) {
        if (!address.equals(preferred())) {
            return;
        }
        addresses =
                Stream.concat(addresses.stream().skip(1), Stream.of(address)).toList();
        if (++failureCount >= addresses.size() && System.nanoTime() - nextLookUpNanos >= 0) {
            failureCount = 0;
            nextLookUpNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
            latestLookUp = resolveAgain();
        }
    }

    /** Looks the name up on another thread. Callers share a look-up that is under way. */
    synchronized CompletableFuture<Void> resolveAgain() {
        if (latestLookUp.isDone()) {
            latestLookUp = CompletableFuture.runAsync(this::replaceAddresses);
        }
        return latestLookUp;
    }

    private void replaceAddresses() {
        try {
            List<InetSocketAddress> found = lookUp(host, port, resolver);
            synchronized (this) {
                addresses = found;
            }
        } catch (UnknownHostException e) {
            // The name service may be down for a moment, so the addresses that it gave before are kept.
        }
    }

    /** {@code HOST:PORT}, with the host as the user gave it. */
    @Override
    public String toString() {
        return host + ":" + port;
    }
}
