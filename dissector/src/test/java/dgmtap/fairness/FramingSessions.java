package dgmtap.fairness;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.scene.Actor;
import dgmtap.scene.Scene;
import dgmtap.scene.Wire;
import java.util.List;

/** Lawful DGMT sessions whose frames or texts look like slips. */
final class FramingSessions {
    static final List<LawfulSession> ALL = List.of(
            LawfulSession.dgmt("odd chats in small segments", FramingSessions::oddChats),
            LawfulSession.dgmt("a greeting that names the magic", Revision.V1_1_0_1, FramingSessions::magicInGreeting));

    private FramingSessions() {}

    private static void oddChats(Scene scene) {
        scene.gather(scene.alice(), scene.bob());
        scene.link();
        Wire link = scene.bob().to(scene.alice());
        for (String text : List.of("", "a\0b", "\033[2J\0", "\ufeffhi", "DGMTP2P\0\t!")) {
            Bytes frame = link.frame(scene.bob().chat(text));
            link.send(frame.first(9));
            scene.waitMillis(300);
            link.send(frame.from(9));
        }
    }

    private static void magicInGreeting(Scene scene) {
        Actor alice = scene.alice().connect().say(new HelloFromClient(scene.revision.version()));
        Bytes frame = alice.wire.frame(
                new HelloFromServer(Answers.Hello.SUCCESS, alice.welcome().key(), "DGMT 1"));
        alice.wire.back().send(frame.first(frame.size() - 1));
        scene.waitMillis(300);
        alice.wire.back().send(frame.from(frame.size() - 1));
        alice.ask(alice.login(), alice.loggedIn());
    }
}
