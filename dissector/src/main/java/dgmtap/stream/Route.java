package dgmtap.stream;

/** The two ends of a datagram. */
public record Route(Endpoint source, Endpoint destination) {
    public Route reversed() {
        return new Route(destination, source);
    }
}
