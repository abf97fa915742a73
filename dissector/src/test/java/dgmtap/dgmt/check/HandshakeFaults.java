package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.NOBODY;
import static dgmtap.dgmt.check.Fault.fault;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedSession;
import java.util.List;

/** How peer links open and close. */
final class HandshakeFaults {
    static final List<Fault> ALL = List.of(
            fault("handshake-mismatch", "Alice", "it is swapped with listening_challenge", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                ScriptedDirection link = s.bob().dial(s.alice());
                Handshake answer = new Handshake(ScriptedSession.LOBBY_ID, 1, 0, wrong ? -22 : -11, wrong ? -11 : -22);
                link.send(new ConnectionRequest(new Handshake(ScriptedSession.LOBBY_ID, 1, 0, -11, 0)));
                link.back().send(s.alice().sign(new ConnectionAccepted(answer, Bytes.EMPTY)));
                link.hangUp();
            }),
            fault("handshake-mismatch", "Bob", "does not repeat listening_challenge", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                ScriptedDirection link = s.bob().dial(s.alice());
                Handshake handshake = s.bob().handshakeWith(s.alice());
                link.send(new ConnectionRequest(handshake));
                link.back().send(s.alice().sign(new ConnectionAccepted(handshake, Bytes.EMPTY)));
                link.send(s.bob()
                        .sign(new ConnectionAcknowledged(wrong ? handshake.answeredWith(0) : handshake, Bytes.EMPTY)));
            }),
            fault("handshake-mismatch", "192.0.2.11:40002", "the two peer IDs are swapped", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                Handshake handshake =
                        wrong ? s.alice().handshakeWith(s.bob()) : s.bob().handshakeWith(s.alice());
                s.bob().dial(s.alice()).send(new ConnectionRequest(handshake));
            }),
            fault("handshake-mismatch", "Bob", "names lobby 8", (s, wrong) -> {
                        s.formLobby(s.alice(), s.bob());
                        s.alice().dial(s.bob()).send(new HelloFromPeer(0, ScriptedSession.LOBBY_ID));
                        s.bob().to(s.alice()).send(new HelloFromPeer(1, wrong ? 8 : ScriptedSession.LOBBY_ID));
                    })
                    .in(Revision.V1_1_0_1),
            fault("unknown-peer", NOBODY, "dialled by peer 1, which the server had not announced", (s, wrong) -> {
                s.formLobby(s.alice());
                s.bob().peerId = 1;
                s.bob().shakeHands(s.alice());
                s.waitMillis(8000);
                s.alice()
                        .receiveFromServer(
                                wrong
                                        ? new NewPieces(0, List.of())
                                        : s.bob().arrival(s.bob().info()));
            }),
            fault("wrong-dialler", "Alice", "Bob joined last and so must dial", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.members.get(wrong ? 0 : 1).shakeHands(s.members.get(wrong ? 1 : 0));
            }),
            fault("wrong-dialler", "Bob", "Alice joined first and so must dial", (s, wrong) -> {
                        s.formLobby(s.alice(), s.bob());
                        s.members.get(wrong ? 1 : 0).shakeHands(s.members.get(wrong ? 0 : 1));
                    })
                    .in(Revision.V1_1_0_0),
            fault("challenge-reuse", "Carol", "the challenge that it gave another peer", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob(), s.carol());
                s.carol()
                        .shakeHands(
                                s.alice(),
                                s.carol().dial(s.alice()),
                                new Handshake(ScriptedSession.LOBBY_ID, 2, 0, -5, -6));
                s.carol()
                        .shakeHands(
                                s.bob(),
                                s.carol().dial(s.bob()),
                                new Handshake(ScriptedSession.LOBBY_ID, 2, 1, wrong ? -5 : -7, -6));
            }),
            fault("out-of-state", "Bob", "CHAT_SEND from Bob comes before the handshake is complete", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.bob().dial(s.alice()).send(new ConnectionRequest(s.bob().handshakeWith(s.alice())));
                s.bob().to(s.alice()).send(wrong ? s.bob().chat("hi") : new KeepAlive());
            }),
            fault("keep-alive-late", "Bob", "sent nothing to Alice for 70 s", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.link();
                for (int i = 0; i < 2; i++) {
                    s.waitMillis(35_000);
                    s.alice().to(s.bob()).send(new KeepAlive());
                    s.bob().to(s.alice()).send(wrong ? Bytes.EMPTY : Channel.PEER.frame(Bytes.EMPTY));
                }
            }),
            fault("no-reply", "Alice", "without answering CONNECTION_REQUEST from Bob", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.bob().dial(s.alice()).send(new ConnectionRequest(s.bob().handshakeWith(s.alice())));
                s.waitMillis(wrong ? 20_000 : 5000);
                s.alice().to(s.bob()).hangUp();
            }),
            fault("session-id", "Carol", "CHAT_SEND from Carol does not have the session ID", (s, wrong) -> {
                s.play(s.alice(), s.bob(), s.carol());
                s.sessionId += wrong ? 1 : 0;
                PeerMessage chat = s.carol().chat("hi");
                s.carol().to(s.bob()).send(chat);
                s.bob().to(s.alice()).send(s.carol().relayed(chat));
            }),
            fault("link-not-closed", "Alice", "still sends to Bob", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.link();
                s.bob().leave();
                s.waitMillis(wrong ? 6000 : 1000);
                s.alice().to(s.bob()).send(s.alice().chat("still there?"));
            }),
            fault("session-id", "Bob", "its bytes are reversed", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.sessionId = wrong ? Long.reverseBytes(s.sessionId) : s.sessionId;
                s.bob().to(s.alice()).send(s.bob().chat("hi"));
            }));

    private HandshakeFaults() {}
}
