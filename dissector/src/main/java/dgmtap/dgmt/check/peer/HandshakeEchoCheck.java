package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.peer.HandshakeFault;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.field.Value;
import java.util.List;

/** Whether the second and third step of a handshake repeat the IDs and challenges of the steps before. */
public final class HandshakeEchoCheck implements HandshakeCheck {
    @Override
    public void check(CheckedMessage checked, HandshakeStep step) {
        Handshake expected = step.expected();
        if (expected != null && checked.outer().message() instanceof PeerMessage.HandshakeAnswer answer) {
            checkEcho(
                    checked,
                    step,
                    answer.handshake(),
                    expected,
                    answer instanceof ConnectionAccepted ? "CONNECTION_REQUEST" : "the steps before");
        }
    }

    private static void checkEcho(
            CheckedMessage checked, HandshakeStep step, Handshake sent, Handshake expected, String source) {
        List<String> fields = List.of(
                "lobby_id", "initiating_peer_id", "listening_peer_id", "initiating_challenge", "listening_challenge");
        List<String> sentValues = values(sent);
        List<String> expectedValues = values(expected);
        for (int i = 0; i < fields.size(); i++) {
            if (!sentValues.get(i).equals(expectedValues.get(i))) {
                boolean swapped = (i == 1 || i == 3) && sentValues.get(i + 1).equals(expectedValues.get(i));
                String problem = "does not repeat " + fields.get(i) + " from " + source
                        + (swapped ? ": it is swapped with " + fields.get(i + 1) : "");
                checked.addFinding(
                        DgmtRules.HANDSHAKE_MISMATCH,
                        fields.get(i),
                        checked.title() + " " + problem,
                        expectedValues.get(i),
                        sentValues.get(i),
                        step.previous());
                step.sender().recordHandshakeFault(HandshakeFault.inField(checked, "does not repeat " + fields.get(i)));
                return;
            }
        }
    }

    private static List<String> values(Handshake handshake) {
        return List.of(
                Long.toString(handshake.lobbyId()),
                Integer.toString(handshake.initiatorId()),
                Integer.toString(handshake.listenerId()),
                new Value.Id(handshake.initiatorChallenge()).display(),
                new Value.Id(handshake.listenerChallenge()).display());
    }
}
