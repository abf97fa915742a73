package dgmtap.reference.dgmt.probe;

import dgmtap.capture.Packet;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.CaseResult;
import dgmtap.probe.ScriptRunner;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * What a run of the probe works with.
 *
 * @param patience how long an answer may take
 * @param recording takes each packet, on the host's thread
 * @param picks which cases to run
 * @param results takes each result as soon as it is known
 */
public record Setting(
        ScriptRunner stage,
        Keys keys,
        SecureRandom random,
        Duration patience,
        Consumer<Supplier<Packet>> recording,
        Predicate<CaseLabel> picks,
        Consumer<CaseResult> results) {}
