package dgmtap.cli.wiring;

import dgmtap.stream.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code peer} that every protocol takes. One that was not given is null.
 *
 * @param create the lobby to create
 * @param join the lobby to join
 */
public record PeerArguments(
        Endpoint server,
        String user,
        String password,
        @Nullable String create,
        @Nullable String join,
        @Nullable Integer playerCount) {}
