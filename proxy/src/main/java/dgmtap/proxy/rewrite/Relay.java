package dgmtap.proxy.rewrite;

import dgmtap.stream.Endpoint;

/**
 * A port of the proxy that leads to one target.
 *
 * @param endpoint where it listens
 * @param stop stops the listening; connections that have been made through the relay stay open
 */
public record Relay(Endpoint endpoint, Endpoint target, Runnable stop) {
    public void close() {
        stop.run();
    }
}
