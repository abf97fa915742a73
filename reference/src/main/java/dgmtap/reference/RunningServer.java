package dgmtap.reference;

import dgmtap.stream.Endpoint;

/**
 * A reference server that has been started.
 *
 * @param endpoint where it listens
 * @param stop closes its connections; run it on the host's thread
 */
public record RunningServer(Endpoint endpoint, Runnable stop) {}
