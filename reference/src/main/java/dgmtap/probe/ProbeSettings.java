package dgmtap.probe;

import dgmtap.capture.Packet;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * What a run of the probe needs, whatever the protocol.
 *
 * @param runner gives the scripts access to the network and the clock
 * @param random the source of names, keys and challenges
 * @param timeout how long a reply may take
 * @param recording takes each packet of the run, on the host's thread
 * @param selection accepts the cases that are to run
 * @param results takes each result as soon as it is known, on the thread that runs the probe
 */
public record ProbeSettings(
        ScriptRunner runner,
        SecureRandom random,
        Duration timeout,
        Consumer<Supplier<Packet>> recording,
        Predicate<CaseLabel> selection,
        Consumer<CaseResult> results) {}
