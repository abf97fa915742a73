package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.Revision;
import dgmtap.scene.Outcome;
import dgmtap.scene.Scene;

/**
 * One script that is run twice: with its fault, when it must give this finding and no other, and as a near miss, when
 * it must give none.
 */
record Fault(String code, String culprit, String wording, Revision revision, Script script) {
    static final String NOBODY = null;

    interface Script {
        void play(Scene scene, boolean wrong);
    }

    static Fault fault(String code, String culprit, String wording, Script script) {
        return new Fault(code, culprit, wording, Revision.LATEST, script);
    }

    Fault in(Revision other) {
        return new Fault(code, culprit, wording, other, script);
    }

    Outcome run(boolean wrong) {
        Scene scene = new Scene(revision);
        script.play(scene, wrong);
        return scene.run();
    }

    @Override
    public String toString() {
        return code + ": " + wording;
    }
}
