package dgmtap.reference.dgmt.probe;

import dgmtap.capture.Packet;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.ScriptRunner;
import dgmtap.probe.UnreachableException;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.probe.script.ProbeKeys;
import dgmtap.reference.dgmt.probe.server.ServerProbe;
import dgmtap.reference.dgmt.probe.server.cases.ServerCases;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.server.ServerFixture;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.VirtualNetwork;
import dgmtap.stream.Endpoint;
import dgmtap.tcp.Segmenter;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The probe and a reference program on a virtual network, where waiting takes no real time. */
public final class ProbeFixture implements ScriptRunner {
    public static final Endpoint SERVER = Endpoint.parse("192.0.2.1:1379");

    /**
     * Generating a DSA key is a search for primes, whose length depends on the seed. Any seeds would do, but with these
     * it ends several times sooner than on average.
     */
    private static final long[] KEY_SEEDS = {35, 34, 79, 23, 21, 36, 53, 11};
    /** A seed of the same kind, for a reference peer, which generates its key anew in every test. */
    public static final long PEER_SEED = 9;
    /** All tests share these keys. Each key has its own seed, so it does not depend on the order of the tests. */
    public static final ProbeKeys KEYS = new ProbeKeys(number -> new SeededRandom(KEY_SEEDS[number]));

    public final List<CaseResult> results = new ArrayList<>();
    /** The host for the program under test. */
    public final TamperingHost testedHost;

    /** All traffic so far. */
    public final List<Packet> packets = new ArrayList<>();

    private final VirtualNetwork network =
            new VirtualNetwork(Instant.EPOCH, Segmenter.ofPackets(packet -> packets.add(packet.get())));
    private final Host host;

    private ProbeFixture(String probeAddress, String testedAddress) {
        host = network.host(Endpoint.parse(probeAddress + ":0").address());
        testedHost = new TamperingHost(
                network.host(Endpoint.parse(testedAddress + ":0").address()));
    }

    /** Returns a fixture in which the program under test has the address {@link #SERVER}. */
    public static ProbeFixture forServer() {
        return new ProbeFixture("10.0.0.1", SERVER.host());
    }

    /** Returns a fixture in which the probe has the address {@link #SERVER}. */
    public static ProbeFixture forPeer() {
        return new ProbeFixture(SERVER.host(), "10.0.0.1");
    }

    /** Returns settings that select the cases whose IDs match a regular expression. */
    public ProbeSettings settings(String idPattern) {
        return new ProbeSettings(
                this,
                new SeededRandom(5),
                Duration.ofSeconds(5),
                packet -> {},
                label -> label.id().matches(idPattern),
                results::add);
    }

    /**
     * Starts the reference server, runs the cases whose IDs match against it, and returns the revision that was spoken.
     *
     * @param wanted the revision to speak, or null to let the probe choose
     */
    public Revision probeServer(Revision wanted, String idPattern) throws IOException, UnreachableException {
        new Server(
                        testedHost,
                        new Server.Settings(
                                ServerFixture.KEY, new MemoryStore(), false, new SeededRandom(2), line -> {}))
                .listen(SERVER);
        ServerProbe probe = new ServerProbe(settings(idPattern), KEYS, SERVER);
        Revision spoken = probe.chooseRevision(wanted);
        probe.run(ServerCases.all());
        return spoken;
    }

    public List<Outcome> outcomes() {
        return results.stream().map(CaseResult::outcome).toList();
    }

    /** Returns one line for each case that did not pass, with its ID, its outcome, and what was expected and found. */
    public List<String> notPassed() {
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
    public boolean await(BooleanSupplier condition, Duration timeout) {
        AtomicBoolean isOver = new AtomicBoolean();
        Host.Cancellable timer = host.after(timeout, () -> isOver.set(true));
        network.runUntil(() -> isOver.get() || condition.getAsBoolean());
        timer.cancel();
        return condition.getAsBoolean();
    }
}
