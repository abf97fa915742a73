package dgmtap.reference.dgmt.probe;

import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import dgmtap.probe.ScriptRunner;
import dgmtap.random.SeededRandom;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.VirtualNetwork;
import dgmtap.stream.Endpoint;
import dgmtap.tcp.Segmenter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A probe and the reference on a virtual network, where a minute takes no time. */
final class Proving implements ScriptRunner {
    static final Endpoint SERVER = Endpoint.parse("192.0.2.1:1379");
    private static final Keys KEYS = new Keys(new SeededRandom(4));

    final VirtualNetwork network = new VirtualNetwork(Instant.EPOCH, Segmenter.ofPackets(packet -> {}));
    final List<CaseResult> results = new ArrayList<>();
    final Tamper subject;
    private final Host host;

    Proving(String ownAddress, String subjectAddress) {
        host = network.host(Endpoint.parse(ownAddress + ":0").address());
        subject = new Tamper(network.host(Endpoint.parse(subjectAddress + ":0").address()));
    }

    Setting setting(String pattern) {
        return new Setting(
                this,
                KEYS,
                new SeededRandom(5),
                Duration.ofSeconds(5),
                packet -> {},
                label -> label.id().matches(pattern),
                results::add);
    }

    /** Of those that did not pass. */
    List<String> complaints() {
        return results.stream()
                .filter(result -> result.outcome() != Outcome.PASSED)
                .map(result -> result.label().id() + " " + result.outcome() + ": " + result.expected() + " / "
                        + result.found())
                .toList();
    }

    @Override
    public Host host() {
        return host;
    }

    @Override
    public <T> T call(Supplier<T> task) {
        return task.get();
    }

    @Override
    public boolean await(BooleanSupplier condition, Duration limit) {
        AtomicBoolean isOver = new AtomicBoolean();
        Host.Cancellable timer = host.after(limit, () -> isOver.set(true));
        network.runUntil(() -> isOver.get() || condition.getAsBoolean());
        timer.cancel();
        return condition.getAsBoolean();
    }
}
