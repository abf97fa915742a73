package dgmtap.reference.dgmt.probe;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import dgmtap.probe.UnreachableException;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tries cases on a server, each with clients of its own, for as long as the server stays up. */
public final class ServerProbe {
    /** A server that dies of a disconnection has done so by then. */
    private static final Duration TIME_TO_DIE = Duration.ofMillis(100);

    final Setting setting;
    final Endpoint server;
    final Tap tap;

    private Revision revision = Revision.LATEST;
    private @Nullable Revision joinLayout;

    public ServerProbe(Setting setting, Endpoint server) {
        this.setting = setting;
        this.server = server;
        this.tap = new Tap(setting.stage().host(), setting.recording());
    }

    /** In the order that they run: those that are likeliest to bring a server down, or to get us locked out, last. */
    static List<Case<Trial>> cases() {
        List<Case<Trial>> cases = new ArrayList<>();
        AccountCases.addTo(cases);
        LobbyCases.addTo(cases);
        GameCases.addTo(cases);
        RoughCases.addFramingTo(cases);
        PartingCases.addTo(cases);
        RoughCases.addFaultsTo(cases);
        return cases;
    }

    public static List<CaseLabel> labels() {
        return cases().stream().map(Case::label).toList();
    }

    /** Finds the newest revision that the server accepts, or makes sure of the given one. */
    public Revision meet(@Nullable Revision given) throws UnreachableException {
        List<String> refusals = new ArrayList<>();
        for (Revision candidate : given == null ? List.of(Revision.values()) : List.of(given)) {
            try (Trial trial = new Trial(this, candidate)) {
                Optional<String> refusal = refusal(trial);
                if (!trial.hasReachedServer()) {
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

    /** Only the answer byte counts, so that a server whose hello is malformed gets told so by a case. */
    private static Optional<String> refusal(Trial trial) {
        try {
            return Optional.of(answerToHello(trial))
                    .filter(each -> !each.frame().from(each.typeOffset() + 1).startsWith(Bytes.fromHex("00")))
                    .map(Line::describe);
        } catch (Verdict verdict) {
            return Optional.of(
                    trial.hasReachedServer() ? "expected HELLO_FROM_SERVER, found " + verdict.found : verdict.found);
        }
    }

    private static Decoded answerToHello(Trial trial) {
        Line line = trial.connected().line;
        line.send(new HelloFromClient(trial.revision.version()));
        return line.take(each -> each.type() == MessageType.HELLO_FROM_SERVER, trial.patience)
                .orElseThrow(() -> line.missed("HELLO_FROM_SERVER", trial.patience));
    }

    /** Why the server seems to be down. A refusal shows that it is not: it may be locking the probe out. */
    private Optional<String> outage() {
        setting.stage().pause(TIME_TO_DIE);
        try (Trial check = new Trial(this, revision)) {
            answerToHello(check);
            return Optional.empty();
        } catch (Verdict verdict) {
            return Optional.of(verdict.found);
        }
    }

    /** Sends JOIN_LOBBY without its address from the start, for a server that dies of the right one. */
    public void useShortJoin() {
        joinLayout = revision == Revision.V1_2_0_4 ? Revision.V1_2_0_3 : revision;
    }

    public void run() {
        String crash = null;
        String previous = "the first hello";
        for (Case<Trial> each : cases()) {
            if (!setting.picks().test(each.label()) || !each.applies().test(revision)) {
                continue;
            }
            CaseResult result = crash == null ? attempt(each, previous) : CaseResult.notRun(each.label(), crash);
            crash = result.outcome() == Outcome.CRASHED
                    ? "the server has been down since " + each.label().id()
                    : crash;
            previous = each.label().id();
            setting.results().accept(result);
        }
    }

    private CaseResult attempt(Case<Trial> each, String previous) {
        Trial trial = new Trial(this, revision);
        CaseResult result;
        try (trial) {
            result = trial.transcript.conduct(each.label(), () -> each.script().accept(trial));
        }
        String blame = trial.hasReachedServer() ? "" : "; it was down before this case, so the cause is " + previous;
        return outage().flatMap(once -> outage())
                .map(reason -> new CaseResult(
                        each.label(),
                        Outcome.CRASHED,
                        "the server to answer a new client's hello afterwards",
                        reason + blame,
                        trial.transcript.steps()))
                .orElse(result);
    }

    /**
     * One server of 2011 announces 1.2.0.4 and reads the JOIN_LOBBY of 1.2.0.3. That is one fault, and fails one case.
     */
    Revision joinLayout() {
        if (joinLayout == null) {
            joinLayout = revision == Revision.V1_2_0_4 && !takesJoin(revision) && takesJoin(Revision.V1_2_0_3)
                    ? Revision.V1_2_0_3
                    : revision;
        }
        return joinLayout;
    }

    private boolean takesJoin(Revision layout) {
        try (Trial trial = new Trial(this, revision)) {
            LobbyCases.joinIsReadRightly(trial, layout);
            return true;
        } catch (Verdict refused) {
            return false;
        }
    }
}
