package dgmtap.reference.dgmt.probe.server;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseList;
import dgmtap.probe.CaseResult;
import dgmtap.probe.NotPassedException;
import dgmtap.probe.Outcome;
import dgmtap.probe.ProbeCase;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.UnreachableException;
import dgmtap.probe.recording.LinkRecorder;
import dgmtap.reference.dgmt.probe.script.ProbeKeys;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs cases against one server, each with new clients, for as long as the server stays up. Call {@link
 * #chooseRevision} and then {@link #run}, both on the script's thread.
 */
public final class ServerProbe {
    /** How long to wait after a case, so that a server that crashes when a client disconnects has done so. */
    private static final Duration TIME_TO_CRASH = Duration.ofMillis(100);

    private final ProbeSettings settings;
    private final ServerUnderTest server;
    private Revision revision = Revision.LATEST;
    /** The revision in whose layout JOIN_LOBBY is sent, or null until the first join. */
    private @Nullable Revision joinLayout;

    public ServerProbe(ProbeSettings settings, ProbeKeys keys, Endpoint address) {
        this.settings = settings;
        this.server =
                new ServerUnderTest(address, new LinkRecorder(settings.runner().host(), settings.recording()), keys);
    }

    /**
     * Finds a revision whose hello the server accepts, and returns it. The cases will speak that revision.
     *
     * @param wanted the only revision to try, or null to try all, newest first
     * @throws UnreachableException if the server accepts no connection, or none of the hellos
     */
    public Revision chooseRevision(@Nullable Revision wanted) throws UnreachableException {
        List<String> refusals = new ArrayList<>();
        for (Revision candidate : wanted == null ? List.of(Revision.values()) : List.of(wanted)) {
            try (ServerCaseContext context = newContext(candidate)) {
                Optional<String> refusal = helloRefusal(context);
                if (!context.hasReachedServer()) {
                    refusals.add(refusal.orElseThrow());
                    break;
                } else if (refusal.isEmpty()) {
                    revision = candidate;
                    return candidate;
                }
                refusals.add(candidate + ": " + refusal.get());
            }
        }
        throw new UnreachableException(String.join("; ", refusals));
    }

    /**
     * Sends JOIN_LOBBY without its address field, and never tries whether the server reads the field. This is for a
     * server that crashes on the correct layout. Call it after {@link #chooseRevision}.
     */
    public void useShortJoin() {
        joinLayout = revision == Revision.V1_2_0_4 ? Revision.V1_2_0_3 : revision;
    }

    /** Runs the selected cases, and reports each result. After a crash, the remaining ones are reported as not run. */
    public void run(CaseList<Revision, ServerCaseContext> cases) {
        String crash = null;
        String previous = "the first hello";
        for (ProbeCase<Revision, ServerCaseContext> each : cases.select(settings.selection(), revision)) {
            CaseResult result = crash == null ? runCase(each, previous) : CaseResult.notRun(each.label(), crash);
            if (result.outcome() == Outcome.CRASHED) {
                crash = "the server has been down since " + each.label().id();
            }
            previous = each.label().id();
            settings.results().accept(result);
        }
    }

    /** Runs one case. If the server then fails to answer two hellos in a row, the result is a crash instead. */
    private CaseResult runCase(ProbeCase<Revision, ServerCaseContext> each, String previous) {
        ServerCaseContext context = newContext(revision);
        CaseResult result;
        try (context) {
            result = each.run(context, context.transcript());
        }
        String cause = context.hasReachedServer() ? "" : "; it was down before this case, so the cause is " + previous;
        return whyDown()
                .flatMap(firstReason -> whyDown())
                .map(reason -> new CaseResult(
                        each.label(),
                        Outcome.CRASHED,
                        "the server to answer a new client's hello afterwards",
                        reason + cause,
                        context.transcript().steps()))
                .orElse(result);
    }

    private ServerCaseContext newContext(Revision spoken) {
        return new ServerCaseContext(server, settings, spoken, this::joinLayout);
    }

    /**
     * Sends a hello, and returns why it was not accepted, or empty if it was. Only the Answer byte of the reply is
     * read, so that a server whose hello is otherwise malformed is still probed, and a case reports that mistake.
     */
    private static Optional<String> helloRefusal(ServerCaseContext context) {
        try {
            return Optional.of(exchangeHellos(context))
                    .filter(reply -> !reply.frame().from(reply.typeOffset() + 1).startsWith(Bytes.fromHex("00")))
                    .map(ScriptedConnection::describe);
        } catch (NotPassedException e) {
            return Optional.of(
                    context.hasReachedServer() ? "expected HELLO_FROM_SERVER, found " + e.found() : e.found());
        }
    }

    private static Decoded exchangeHellos(ServerCaseContext context) {
        ScriptedConnection connection = context.connectedClient().connection();
        connection.send(new HelloFromClient(context.revision().version()));
        return connection
                .take(each -> each.type() == MessageType.HELLO_FROM_SERVER, context.timeout())
                .orElseThrow(() -> connection.missing("HELLO_FROM_SERVER", context.timeout()));
    }

    /**
     * Sends a hello, and returns why no reply came, or empty if one did. A refusal counts as a reply: a server that has
     * locked the probe out is still up.
     */
    private Optional<String> whyDown() {
        settings.runner().pause(TIME_TO_CRASH);
        try (ServerCaseContext context = newContext(revision)) {
            exchangeHellos(context);
            return Optional.empty();
        } catch (NotPassedException e) {
            return Optional.of(e.found());
        }
    }

    /**
     * Returns the layout of JOIN_LOBBY that the server reads, and finds it out on the first call. One server of 2011
     * announces 1.2.0.4 but reads the layout of 1.2.0.3. That mistake should fail one case, not every case with a join.
     */
    private Revision joinLayout() {
        if (joinLayout == null) {
            joinLayout = revision == Revision.V1_2_0_4 && !readsJoin(revision) && readsJoin(Revision.V1_2_0_3)
                    ? Revision.V1_2_0_3
                    : revision;
        }
        return joinLayout;
    }

    private boolean readsJoin(Revision layout) {
        try (ServerCaseContext context = newContext(revision)) {
            context.requireJoinIsRead(layout);
            return true;
        } catch (NotPassedException e) {
            return false;
        }
    }
}
