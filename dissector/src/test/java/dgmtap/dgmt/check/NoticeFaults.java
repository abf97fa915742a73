package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.fault;
import static dgmtap.dgmt.wire.Answers.Status.KICKED;
import static dgmtap.dgmt.wire.Answers.Status.LEFT;
import static dgmtap.script.LobbySteps.finish;
import static dgmtap.script.LobbySteps.notice;
import static dgmtap.script.LobbySteps.remove;

import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Endpoint;
import java.util.List;

/** What a server does wrong in its notices of joins, leaves and kicks. */
final class NoticeFaults {
    static final List<Fault> ALL = List.of(
            arrival("peer ID 6, but Bob was given 1", 6, "Bob", "192.0.2.11:4001"),
            arrival("the name \"Mallory\"", 1, "Mallory", "192.0.2.11:4001"),
            arrival("4001 is 0x0FA1 and not 0xA10F", 1, "Bob", "192.0.2.11:41231"),
            arrival("the port 40001, from which it connected", 1, "Bob", "192.0.2.11:40001"),
            arrival("the port 4000, but it named 4001", 1, "Bob", "192.0.2.11:4000"),
            arrival("the address 0.0.0.0", 1, "Bob", "0.0.0.0:4001"),
            arrival("which is Alice's own", 1, "Bob", "192.0.2.10:4001"),
            fault("reply-mismatch", "server", "says that peer 9 left", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.bob().sendToServer(new LeaveLobby()).receiveFromServer(notice(LEFT, 1));
                s.alice().receiveFromServer(notice(LEFT, wrong ? 9 : 1));
                finish(s, s.alice(), s.bob());
            }),
            fault("reply-mismatch", "server", "says that Bob left, but Bob was kicked", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.alice().sendToServer(new KickUserFromLobby(1));
                s.bob().sendToServer(wrong ? new KeepAlive() : new LeaveLobby());
                remove(s, s.bob(), LEFT);
            }),
            fault("reply-mismatch", "server", "says that Bob was kicked, but Bob asked to leave", (s, wrong) -> {
                        s.formLobby(s.alice(), s.bob());
                        s.bob().sendToServer(new LeaveLobby());
                        s.alice().sendToServer(wrong ? new KeepAlive() : new KickUserFromLobby(1));
                        remove(s, s.bob(), KICKED);
                    })
                    .in(Revision.V1_1_0_1),
            fault("reply-mismatch", "server", "Carol, peer 2, was kicked, but Alice asked to kick Bob", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob(), s.carol());
                s.alice().sendToServer(new KickUserFromLobby(wrong ? 1 : 2));
                remove(s, s.carol(), KICKED);
                finish(s, s.alice(), s.bob(), s.carol());
            }),
            fault("no-reply", "server", "to tell Bob that Bob was kicked", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.alice().sendToServer(new KickUserFromLobby(1));
                s.members.stream().limit(wrong ? 1 : 2).forEach(member -> member.receiveFromServer(notice(KICKED, 1)));
                finish(s, s.alice(), s.bob());
            }));

    private NoticeFaults() {}

    /**
     * Alice is told of Bob's join with these fields. In the near miss, a proxy at the server's address stands in for
     * Bob.
     */
    private static Fault arrival(String wording, int peerId, String name, String endpoint) {
        return fault("reply-mismatch", "server", wording, (s, wrong) -> {
            s.formLobby(s.alice());
            s.bob().logIn().exchange(s.bob().joining(""), s.bob().admission(4));
            PeerInfo announced = wrong
                    ? new PeerInfo(
                            peerId, name, Endpoint.parse(endpoint), s.bob().key.publicKey())
                    : s.bob().info().at(ScriptedSession.SERVER.withPort(5001));
            s.alice().receiveFromServer(s.bob().arrival(announced));
            finish(s, s.alice(), s.bob());
        });
    }
}
