package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.Revision;
import dgmtap.script.LobbySteps;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Endpoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A player comes back with the same port and peer ID, before the others have been told that it left. */
class RejoinTest {
    private final ScriptedSession session = new ScriptedSession(Revision.LATEST);
    private final ScriptedPlayer alice = session.alice();
    private final ScriptedPlayer bob = session.bob();

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void theServerIsNotBlamed(boolean hasNewKey, boolean isFirstLinkCaptured) {
        session.formLobby(alice, bob);
        Endpoint first = bob.wire.connection().initiator();
        bob.wire.hangUp();
        session.members.remove(bob);
        bob.key = hasNewKey ? session.carol().key : bob.key;
        bob.logIn().exchange(bob.joining(""), bob.admission(4));
        alice.receiveFromServer(bob.departure());
        bob.announce();
        LobbySteps.finish(session, alice, bob);
        session.segments.removeIf(segment -> !isFirstLinkCaptured
                && (segment.source().equals(first) || segment.destination().equals(first)));

        assertThat(session.run().findingTexts()).isEmpty();
    }
}
