package dgmtap.stream;

/**
 * The two ends of a datagram.
 *
 * @param source the sender's address and port
 * @param destination the receiver's address and port
 */
public record Route(Endpoint source, Endpoint destination) implements Comparable<Route> {
    /** Returns the route in the opposite direction. */
    public Route reversed() {
        return new Route(destination, source);
    }

    /** Compares by source, and then by destination. */
    @Override
    public int compareTo(Route other) {
        int bySource = source.compareTo(other.source);
        return bySource != 0 ? bySource : destination.compareTo(other.destination);
    }
}
