package dgmtap.fairness;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import dgmtap.script.SharedKeys;
import dgmtap.stream.Endpoint;
import java.util.List;
import java.util.function.Consumer;

/** Lawful DGMT sessions in which peers dial, rejoin, pass on their IDs and relay. */
final class PeerLinkSessions {
    static final List<LawfulSession> ALL = List.of(
            LawfulSession.dgmt("a player rejoins with a new key", PeerLinkSessions::rejoin),
            LawfulSession.dgmt("a player rejoins with a new key", Revision.V1_1_0_1, PeerLinkSessions::rejoin),
            withEverySignature("a handshake under the old key arrives after a rejoin", s -> {
                s.formLobby(s.alice(), s.bob());
                SigningKey current = SharedKeys.peer(s.revision, 2);
                Endpoint listener = new Endpoint(s.bob().endpoint.address(), 5000);
                s.bob().leave();
                JoinLobby join = new JoinLobby(
                        ScriptedSession.LOBBY_ID, "", listener.address(), listener.port(), current.publicKey());
                s.bob().exchange(join, s.bob().admission(4));
                s.alice().receiveFromServer(s.bob().arrival(new PeerInfo(1, "Bob", listener, current.publicKey())));
                s.members.add(s.bob());
                s.link();
                s.bob().to(s.alice()).hangUp();
                s.bob().key = current;
                s.link();
            }),
            withEverySignature("a peer ID passes on, and a relay brings the old holder's chat", s -> {
                s.formLobby(s.alice(), s.bob(), s.carol());
                s.link();
                PeerMessage chat = s.carol().chat("bye");
                s.carol().to(s.bob()).send(chat);
                s.carol().leave();
                ScriptedPlayer dave = s.player("Dave").logIn().join("");
                dave.shakeHands(s.alice());
                dave.shakeHands(s.bob());
                s.bob().to(s.alice()).send(s.carol().relayed(chat));
                s.bob().to(dave).send(s.carol().relayed(chat));
                s.members.forEach(member -> member.wire.hangUp());
            }),
            withEverySignature("the heir of an ID dials long before the notices come", s -> {
                s.formLobby(s.alice());
                s.bob().peerId = 1;
                s.bob().announce().shakeHands(s.alice());
                s.bob().to(s.alice()).hangUp();
                s.carol().peerId = 1;
                s.carol().shakeHands(s.alice());
                s.waitMillis(4000);
                s.alice()
                        .receiveFromServer(s.bob().departure())
                        .receiveFromServer(s.carol().arrival(s.carol().info()));
                s.carol().to(s.alice()).send(s.carol().chat("hi"));
            }),
            LawfulSession.dgmt("a peer dials one who has just moved to another lobby", s -> {
                s.formLobby(s.alice(), s.bob(), s.carol());
                s.bob().leave();
                s.bob().exchange(s.bob().creation(4, null), new LobbyCreation(Answers.Creation.SUCCESS, 8, 0, -77));
                ScriptedDirection link = s.carol().dial(s.bob());
                link.send(new ConnectionRequest(s.carol().handshakeWith(s.bob())));
                link.back().hangUp();
            }),
            withEverySignature("a player has one port and key on two servers", s -> {
                s.play(s.alice(), s.bob());
                s.server = Endpoint.parse("192.0.2.2:1379");
                s.alice()
                        .logIn()
                        .exchange(s.alice().creation(4, null), new LobbyCreation(Answers.Creation.SUCCESS, 8, 0, -77));
                s.idle(2);
            }),
            LawfulSession.dgmt("a capture shows one handshake on both sides of a proxy", s -> {
                s.formLobby(s.alice(), s.bob());
                Handshake handshake = s.bob().handshakeWith(s.alice());
                List<ScriptedDirection> legs =
                        List.of(s.bob().dial(s.alice()), s.bob().dial(s.alice()));
                PeerMessage accepted = s.alice().sign(new ConnectionAccepted(handshake, Bytes.EMPTY));
                PeerMessage acknowledged = s.bob().sign(new ConnectionAcknowledged(handshake, Bytes.EMPTY));
                legs.forEach(leg -> leg.send(new ConnectionRequest(handshake)));
                legs.forEach(leg -> leg.back().send(accepted));
                legs.forEach(leg -> leg.send(acknowledged));
            }));

    private PeerLinkSessions() {}

    private static LawfulSession withEverySignature(String name, Consumer<ScriptedSession> script) {
        return LawfulSession.dgmt(name, script).verifyingAlways();
    }

    private static void rejoin(ScriptedSession s) {
        s.formLobby(s.alice(), s.bob());
        s.link();
        s.bob().to(s.alice()).send(s.bob().chat("back soon"));
        s.bob().to(s.alice()).hangUp();
        s.bob().leave();
        s.bob().key = SharedKeys.peer(s.revision, 2);
        s.bob().join("");
        s.link();
        s.load(ScriptedSession.PIECES);
        s.begin();
        s.idle(1);
    }
}
