package dgmtap.dgmt.slip;

import static java.nio.charset.StandardCharsets.UTF_8;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.filter.Filter;
import dgmtap.protocol.Message;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.trace.TraceWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** The writes of a short lawful game between Alice and Bob, in which one sender's frames can be rewritten. */
record Session(List<Write> writes, boolean verifiesSignatures) {
    static final String CHAT = "très bien 🎮";

    record Write(Connection connection, Side side, Bytes bytes, Moment moment) {}

    /** One direction of one connection. Connection 0 is Alice's to the server, 1 is Bob's, and 2 is their link. */
    enum Sender {
        CLIENT(1, Side.INITIATOR),
        SERVER(1, Side.ACCEPTOR),
        DIALLER(2, Side.INITIATOR),
        LISTENER(2, Side.ACCEPTOR);

        private final int connection;
        private final Side side;

        Sender(int connection, Side side) {
            this.connection = connection;
            this.side = side;
        }

        /** In 1.2 Bob dials, and in 1.1 Alice does. Each has an address for a name until they are identified. */
        boolean isNamed(String culprit) {
            return switch (this) {
                case SERVER -> "server".equals(culprit);
                case CLIENT -> "Bob".equals(culprit) || "192.0.2.11:40001".equals(culprit);
                case DIALLER, LISTENER -> culprit != null && !culprit.equals("server");
            };
        }
    }

    Session(Revision revision) {
        this(play(revision), false);
    }

    private static List<Write> play(Revision revision) {
        ScriptedSession session = new ScriptedSession(revision);
        session.formLobby(session.alice(), session.bob());
        session.bob()
                .exchange(
                        new GetLobbyList(),
                        new LobbyList(
                                List.of(new LobbyListing(ScriptedSession.LOBBY_ID, "den", 2, 4, false, "Alice"))));
        session.link();
        session.bob().to(session.alice()).send(session.bob().chat(CHAT));
        session.load(ScriptedSession.PIECES);
        session.begin();
        session.round(session.bob().turn(ScriptedPlayer.move(0, 4, 0)));
        session.idle(2);
        return session.run().messages().stream()
                .map(Message::frame)
                .map(frame -> new Write(frame.connection(), frame.sender(), frame.bytes(), frame.moment()))
                .toList();
    }

    static List<String> types(AnalysisResults outcome) {
        return outcome.messages().stream().map(Message::type).toList();
    }

    Session rewrite(Sender sender, UnaryOperator<Bytes> change) {
        return new Session(
                writes.stream()
                        .map(write -> write.connection.number() == sender.connection && write.side == sender.side
                                ? new Write(write.connection, write.side, change.apply(write.bytes), write.moment)
                                : write)
                        .toList(),
                verifiesSignatures);
    }

    Session inPiecesOf(int size) {
        List<Write> pieces = new ArrayList<>();
        for (Write write : writes) {
            for (int at = 0; at < write.bytes.size(); at += size) {
                pieces.add(new Write(
                        write.connection, write.side, write.bytes.from(at).first(size), write.moment));
            }
        }
        return new Session(pieces, verifiesSignatures);
    }

    Session verifying() {
        return new Session(writes, true);
    }

    AnalysisResults run() {
        return AnalysisResults.of(options(), this::feed);
    }

    /** Writes the session's trace, and returns what reading that gives. */
    AnalysisResults throughTrace() {
        StringWriter text = new StringWriter();
        TraceWriter trace = new TraceWriter(text, TraceWriter.Layout.LINES, Filter.ALL);
        trace.finish(feed(new Analysis(List.of(new DgmtProtocol(options())), trace)));
        return AnalysisResults.ofFile(text.toString().getBytes(UTF_8), options());
    }

    private DgmtOptions options() {
        return new DgmtOptions(verifiesSignatures, null, DgmtOptions.DEFAULTS.penaltyRules(), null);
    }

    private Summary feed(Analysis analysis) {
        Set<Connection> opened = new LinkedHashSet<>();
        for (Write write : writes) {
            if (opened.add(write.connection)) {
                analysis.streams().opened(write.connection, write.moment);
            }
            analysis.streams().bytes(write.connection, write.side, write.bytes, write.moment);
        }
        Moment end = writes.get(writes.size() - 1).moment;
        opened.forEach(connection -> analysis.streams().ended(connection, end));
        return analysis.finish(analysis.traffic(writes.size()));
    }
}
