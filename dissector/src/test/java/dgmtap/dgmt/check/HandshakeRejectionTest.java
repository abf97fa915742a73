package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.Revision;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A peer that goes on after a handshake message which it has to reject is at fault too. One that closes is not. */
class HandshakeRejectionTest {
    private final ScriptedSession session = new ScriptedSession(Revision.LATEST);
    private final ScriptedPlayer alice = session.alice();
    private final ScriptedPlayer bob = session.bob();

    @ParameterizedTest
    @CsvSource({"8, 1, 0, handshake-mismatch", "7, 1, 5, handshake-mismatch", "7, 9, 0, unknown-peer"})
    void aListenerAnswersARequestWithWrongIds(long lobbyId, int diallerId, int listenerId, String bobsCode) {
        session.formLobby(alice, bob);
        Handshake handshake = new Handshake(lobbyId, diallerId, listenerId, -1, -2);
        bob.dial(alice).send(new ConnectionRequest(handshake));
        alice.to(bob).send(alice.sign(new ConnectionAccepted(handshake, Bytes.EMPTY)));
        alice.wire.hangUp();

        assertThat(verdicts()).containsExactly("Bob: " + bobsCode, "Alice: handshake-mismatch");
    }

    @Test
    void aDiallerAcknowledgesAnotherChallenge() {
        Handshake answer =
                new Handshake(ScriptedSession.LOBBY_ID, 1, 0, -3, request().listenerChallenge());
        alice.to(bob).send(alice.sign(new ConnectionAccepted(answer, Bytes.EMPTY)));
        bob.to(alice).send(bob.sign(new ConnectionAcknowledged(answer, Bytes.EMPTY)));
        alice.to(bob).send(alice.chat("hi"));

        assertThat(verdicts()).containsExactly("Alice: handshake-mismatch", "Bob: handshake-mismatch");
    }

    @Test
    void aDiallerAcknowledgesAnInvalidSignature() {
        Handshake handshake = request();
        alice.to(bob).send(new ConnectionAccepted(handshake, alice.sign(Bytes.utf8("something else"))));
        bob.to(alice).send(bob.sign(new ConnectionAcknowledged(handshake, Bytes.EMPTY)));

        assertThat(verdicts()).containsExactly("Alice: signature-invalid", "Bob: invalid-signature-accepted");
    }

    @Test
    void aListenerChatsAfterAnInvalidSignature() {
        Handshake handshake = request();
        alice.to(bob).send(alice.sign(new ConnectionAccepted(handshake, Bytes.EMPTY)));
        bob.to(alice).send(new ConnectionAcknowledged(handshake, bob.sign(Bytes.utf8("something else"))));
        alice.to(bob).send(alice.chat("hi"));
        bob.to(alice).send(bob.chat("hi"));

        assertThat(verdicts()).containsExactly("Bob: signature-invalid", "Alice: invalid-signature-accepted");
    }

    @Test
    void aDiallerThatClosesAfterAKeepAliveIsNotBlamed() {
        Handshake handshake = request();
        alice.to(bob).send(new ConnectionAccepted(handshake, alice.sign(Bytes.utf8("something else"))));
        bob.to(alice).send(new KeepAlive());
        bob.to(alice).hangUp();

        assertThat(verdicts()).containsExactly("Alice: signature-invalid");
    }

    @Test
    void aDiallerThatMayShareTheListenersSlipIsNotBlamed() {
        Handshake handshake = request();
        ConnectionAccepted accepted = new ConnectionAccepted(handshake, Bytes.EMPTY);
        alice.to(bob)
                .send(accepted.withSignature(
                        alice.sign(alice.signedBytes(accepted).sha1())));
        bob.to(alice).send(bob.sign(new ConnectionAcknowledged(handshake, Bytes.EMPTY)));

        assertThat(verdicts()).containsExactly("Alice: signature-invalid");
    }

    private Handshake request() {
        session.formLobby(alice, bob);
        Handshake handshake = bob.handshakeWith(alice);
        bob.dial(alice).send(new ConnectionRequest(handshake));
        return handshake;
    }

    private List<String> verdicts() {
        return session.run().findings().stream()
                .map(finding -> finding.culprit() + ": " + finding.code())
                .toList();
    }
}
