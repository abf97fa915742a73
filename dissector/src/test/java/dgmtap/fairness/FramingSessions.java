package dgmtap.fairness;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.List;

/** Lawful DGMT sessions whose frames or texts look like slips. */
final class FramingSessions {
    static final List<LawfulSession> ALL = List.of(
            LawfulSession.dgmt("odd chats in small segments", FramingSessions::oddChats),
            LawfulSession.dgmt("a greeting that names the magic", Revision.V1_1_0_1, FramingSessions::magicInGreeting));

    private FramingSessions() {}

    private static void oddChats(ScriptedSession session) {
        session.formLobby(session.alice(), session.bob());
        session.link();
        ScriptedDirection link = session.bob().to(session.alice());
        for (String text : List.of("", "a\0b", "\033[2J\0", "\ufeffhi", "DGMTP2P\0\t!")) {
            Bytes frame = link.frame(session.bob().chat(text));
            link.send(frame.first(9));
            session.waitMillis(300);
            link.send(frame.from(9));
        }
    }

    private static void magicInGreeting(ScriptedSession session) {
        ScriptedPlayer alice = session.alice().connect().sendToServer(new HelloFromClient(session.revision.version()));
        Bytes frame = alice.wire.frame(
                new HelloFromServer(Answers.Hello.SUCCESS, alice.welcome().key(), "DGMT 1"));
        alice.wire.back().send(frame.first(frame.size() - 1));
        session.waitMillis(300);
        alice.wire.back().send(frame.from(frame.size() - 1));
        alice.exchange(alice.login(), alice.loggedIn());
    }
}
