package dgmtap.fairness;

import dgmtap.dgmt.wire.Revision;
import dgmtap.scene.Scene;
import java.util.List;
import java.util.stream.Stream;

/** Lawful DGMT sessions that go from the hello to the end of a game. */
final class WholeDgmtSessions {
    static final List<LawfulSession> ALL = Stream.of(Revision.values())
            .map(revision -> LawfulSession.dgmt("a whole game in " + revision, () -> Scene.wholeGame(revision)))
            .toList();

    private WholeDgmtSessions() {}
}
