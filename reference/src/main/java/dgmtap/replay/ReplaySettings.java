package dgmtap.replay;

import dgmtap.capture.Packet;
import dgmtap.protocol.Content;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * How to replay.
 *
 * @param upstream the only address that anything is sent to
 * @param speed how many times faster than recorded the clients act; it may be infinite
 * @param timeout how much longer than in the recording a reply may take
 * @param ignored the names of the fields and message types that the user does not want compared
 * @param varyingPaths gives the fields of a message that its description marks as varying
 * @param recording takes each packet of the replay, on the host's thread
 */
public record ReplaySettings(
        Endpoint upstream,
        double speed,
        Duration timeout,
        Set<String> ignored,
        Function<Content, Set<String>> varyingPaths,
        Consumer<Supplier<Packet>> recording) {}
