package dgmtap.stream;

/** The two ends of a datagram. */
public record Route(Endpoint source, Endpoint destination) implements Comparable<Route> {
    public Route reversed() {
        return new Route(destination, source);
    }

    /** By source, and then by destination. */
    @Override
    public int compareTo(Route other) {
        int bySource = source.compareTo(other.source);
        return bySource != 0 ? bySource : destination.compareTo(other.destination);
    }
}
