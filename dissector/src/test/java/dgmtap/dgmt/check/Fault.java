package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.Revision;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedSession;

/**
 * One script that is run twice: with its fault, when it must give this finding and no other, and as a near miss, when
 * it must give none.
 */
record Fault(String code, String culprit, String wording, Revision revision, Script script) {
    static final String NOBODY = null;

    interface Script {
        void play(ScriptedSession session, boolean wrong);
    }

    static Fault fault(String code, String culprit, String wording, Script script) {
        return new Fault(code, culprit, wording, Revision.LATEST, script);
    }

    Fault in(Revision other) {
        return new Fault(code, culprit, wording, other, script);
    }

    AnalysisResults run(boolean wrong) {
        ScriptedSession session = new ScriptedSession(revision);
        script.play(session, wrong);
        return session.run();
    }

    @Override
    public String toString() {
        return code + ": " + wording;
    }
}
