package dgmtap.reference.dgmt.probe;

import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Plays server and opponents to one client, and tells its user what to do. */
public final class PeerProbe implements AutoCloseable {
    private final Setting setting;
    private final Sitting sitting;

    /**
     * The instructions may be given on any thread.
     *
     * @param compatible whether the server departs from the specification as the programs of 2011 need
     * @param timeToCome how long the user may take to connect, and then to join
     */
    public PeerProbe(Setting setting, boolean compatible, Duration timeToCome, Consumer<String> instructions) {
        this.setting = setting;
        this.sitting = new Sitting(setting, compatible, timeToCome, instructions);
    }

    public static List<CaseLabel> labels() {
        return PeerCases.all().stream().map(Case::label).toList();
    }

    /** On the host's thread. */
    public Endpoint listen(Endpoint local) throws IOException {
        return sitting.reception.listen(local);
    }

    /** Waits for the client. Empty if none says a hello that can be understood. */
    public Optional<Revision> meet() {
        try {
            return Optional.of(sitting.revision());
        } catch (Verdict toldByTheFirstCase) {
            return Optional.empty();
        }
    }

    public void run() {
        Revision revision = meet().orElse(Revision.LATEST);
        for (Case<Sitting> each : PeerCases.all()) {
            if (setting.picks().test(each.label()) && each.applies().test(revision)) {
                setting.results().accept(attempt(each));
            }
        }
    }

    /** The cases of the game share its traffic. A client that has played may leave when it likes. */
    private CaseResult attempt(Case<Sitting> each) {
        if (!sitting.hasPlayed()) {
            sitting.transcript.clear();
        }
        CaseLabel label = each.label();
        CaseResult result =
                sitting.transcript.conduct(label, () -> each.script().accept(sitting));
        if (sitting.hasPlayed() || sitting.hasGivenUp()) {
            return result;
        }
        Optional<String> expulsion = sitting.expulsion().map(reason -> "the server has dropped the client: " + reason);
        if (expulsion.isPresent()) {
            sitting.giveUp(expulsion.get());
            // Its cause is no fault of this case, unless this is the one about what the client sent.
            return label.id().equals(PeerCases.SENT_MESSAGES) ? result : CaseResult.notRun(label, expulsion.get());
        } else if (sitting.hasLostClient() && result.outcome() != Outcome.CRASHED) {
            result = new CaseResult(
                    label,
                    Outcome.CRASHED,
                    "the client to stay connected to the server",
                    "it has gone",
                    sitting.transcript.steps());
        }
        if (result.outcome() == Outcome.CRASHED) {
            sitting.giveUp("the client has been gone since " + label.id());
        }
        return result;
    }

    @Override
    public void close() {
        sitting.close();
    }
}
