package dgmtap.reference.dgmt.probe.peer;

import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.CaseList;
import dgmtap.probe.CaseResult;
import dgmtap.probe.NotPassedException;
import dgmtap.probe.Outcome;
import dgmtap.probe.ProbeCase;
import dgmtap.probe.ProbeSettings;
import dgmtap.reference.dgmt.probe.script.ProbeKeys;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs cases against one client, for which it plays the server and the opponents. Call {@link #listen}, {@link #run}
 * and {@link #close} in that order, on the script's thread.
 */
public final class PeerProbe implements AutoCloseable {
    private final ProbeSettings settings;
    private final ClientUnderTest client;
    private final PeerCaseContext context;

    /**
     * Makes a probe that does not listen yet.
     *
     * @param compatible whether the server departs from the specification as the programs of 2011 need
     * @param userTimeout how long the user may take to connect the client, and then again to join the lobby
     * @param instructions is told what the user has to do, on any thread
     */
    public PeerProbe(
            ProbeSettings settings,
            ProbeKeys keys,
            boolean compatible,
            Duration userTimeout,
            Consumer<String> instructions) {
        this.settings = settings;
        this.client = new ClientUnderTest(settings, keys, compatible, userTimeout, instructions);
        this.context = new PeerCaseContext(
                settings.runner(),
                client,
                new ScriptedMembers(settings, client, compatible),
                selectedFaults(settings.selection()));
    }

    /** Returns the labels of all cases, in the order in which they run. */
    public static List<CaseLabel> labels() {
        return cases().labels();
    }

    private static CaseList<Revision, PeerCaseContext> cases() {
        CaseList<Revision, PeerCaseContext> cases = new CaseList<>();
        ServerLinkCases.addTo(cases);
        HandshakeCases.addTo(cases);
        RoundCases.addTo(cases);
        SentMessageCases.addTo(cases);
        return cases;
    }

    private static Set<OpponentFault> selectedFaults(Predicate<CaseLabel> selection) {
        List<String> ids =
                labels().stream().filter(selection).map(CaseLabel::id).toList();
        return Stream.of(OpponentFault.values())
                .filter(fault -> ids.contains(fault.caseId))
                .collect(Collectors.toSet());
    }

    /**
     * Starts listening for the client, and returns the address.
     *
     * @throws IOException if it cannot listen there
     */
    public Endpoint listen(Endpoint local) throws IOException {
        return client.listen(local);
    }

    /**
     * Waits for the client, runs the selected cases, and reports each result.
     *
     * @return the revision of the client's hello, or empty if no client sent the hello of a known revision
     */
    public Optional<Revision> run() {
        Optional<Revision> revision = awaitRevision();
        for (ProbeCase<Revision, PeerCaseContext> each :
                cases().select(settings.selection(), revision.orElse(Revision.LATEST))) {
            settings.results().accept(runCase(each));
        }
        return revision;
    }

    private Optional<Revision> awaitRevision() {
        try {
            return Optional.of(client.server().revision());
        } catch (NotPassedException e) {
            // The cases get the same exception, and report it.
            return Optional.empty();
        }
    }

    private CaseResult runCase(ProbeCase<Revision, PeerCaseContext> each) {
        // The cases after the game are all about the game's traffic, so they keep its transcript.
        if (!context.hasPlayed()) {
            client.transcript().clear();
        }
        CaseResult result = each.run(context, client.transcript());
        // A client that has played may disconnect at any time.
        return context.hasPlayed() || client.isMarkedGone() ? result : accountForDisconnect(result);
    }

    /** Returns the result to report, which differs if the client lost its server link during the case. */
    private CaseResult accountForDisconnect(CaseResult result) {
        CaseLabel label = result.label();
        Optional<String> dropped =
                client.serverDisconnectReason().map(reason -> "the server has dropped the client: " + reason);
        if (dropped.isPresent()) {
            client.markGone(dropped.get());
            // The cause is something that the client sent to the server, and only one case is about that.
            return label.id().equals(SentMessageCases.ALL_MESSAGES_ID)
                    ? result
                    : CaseResult.notRun(label, dropped.get());
        }
        boolean hasCrashed = result.outcome() == Outcome.CRASHED;
        if (!hasCrashed && !client.hasDisconnected()) {
            return result;
        }
        client.markGone("the client has been gone since " + label.id());
        return hasCrashed
                ? result
                : new CaseResult(
                        label,
                        Outcome.CRASHED,
                        "the client to stay connected to the server",
                        "it has gone",
                        client.transcript().steps());
    }

    @Override
    public void close() {
        context.close();
    }
}
