package dgmtap.script;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.packet.TcpSegment;
import dgmtap.random.SeededRandom;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** A scripted DGMT session. Any step that a script does not spell out follows the specification. */
public final class ScriptedSession {
    public static final long LOBBY_ID = 7;
    public static final long SESSION_ID = 0x1122334455667788L;
    public static final String PASSWORD = "Tetris#2011";
    public static final Endpoint SERVER = Endpoint.parse("192.0.2.1:1379");
    /** O pieces stack in any column, which keeps scripts short. */
    public static final List<Piece> PIECES = Collections.nCopies(40, Piece.O);

    public final Revision revision;
    public final SecureRandom random = new SeededRandom(1);
    public final List<ScriptedPlayer> members = new ArrayList<>();
    public final List<TcpSegment> segments = new ArrayList<>();
    public DgmtOptions options = DgmtOptions.DEFAULTS;
    public Endpoint server = SERVER;
    public long lobbyId = LOBBY_ID;
    public long sessionId = SESSION_ID;
    public int maxPlayers = 4;

    final Segmenter network = new Segmenter(segments::add, datagram -> {});
    private long nanos = 1_700_000_000_000_000_000L;
    private int connectionCount;
    private int actorCount;
    private ScriptedPlayer alice;
    private ScriptedPlayer bob;
    private ScriptedPlayer carol;

    public ScriptedSession(Revision revision) {
        this.revision = revision;
    }

    public ScriptedPlayer alice() {
        return alice = alice != null ? alice : player("Alice");
    }

    public ScriptedPlayer bob() {
        return bob = bob != null ? bob : player("Bob");
    }

    public ScriptedPlayer carol() {
        return carol = carol != null ? carol : player("Carol");
    }

    public ScriptedPlayer player(String name) {
        return new ScriptedPlayer(this, name, actorCount++);
    }

    public ScriptedDirection connect(Endpoint from, Endpoint to, Channel channel) {
        Connection connection =
                new Connection(connectionCount, new Endpoint(from.address(), 40_000 + connectionCount++), to, true);
        network.opened(connection, tick());
        return new ScriptedDirection(this, connection, Side.INITIATOR, channel);
    }

    public void waitMillis(long millis) {
        nanos += millis * 1_000_000;
    }

    Moment tick() {
        nanos += 100_000;
        return new Moment(nanos, 0);
    }

    public void useServerKey() {
        options = new DgmtOptions(true, null, options.penaltyRules(), SharedKeys.SERVER);
    }

    public Bytes encrypt(Bytes plaintext) {
        return SharedKeys.SERVER_PUBLIC.encrypt(plaintext, random);
    }

    public Bytes encrypt(Secrets secrets, MessageType type) {
        return encrypt(secrets.plaintext(type, revision));
    }

    /** The first creates a lobby and the others join it; nobody dials yet. */
    public void formLobby(ScriptedPlayer creator, ScriptedPlayer... joiners) {
        creator.logIn().create(4, null);
        Stream.of(joiners).forEach(joiner -> joiner.logIn().join(""));
    }

    /** Every pair of members shakes hands. */
    public void link() {
        for (int later = 0; later < members.size(); later++) {
            for (int earlier = 0; earlier < later; earlier++) {
                members.get(revision.isLegacy() ? earlier : later)
                        .shakeHands(members.get(revision.isLegacy() ? later : earlier));
            }
        }
    }

    public void load(List<Piece> pieces) {
        members.get(0).exchange(new StartGame(), new GameStarting(0));
        members.forEach(member -> member.receiveFromServer(new LoadGame(pieces, List.of())));
        members.forEach(member -> member.sendToServer(new LoadedGame(Answers.Load.SUCCESS, List.of())));
        members.forEach(ScriptedPlayer::resetGame);
    }

    public void begin() {
        members.forEach(member -> member.receiveFromServer(new BeginGame()));
    }

    /** From nothing to a running game. */
    public void play(ScriptedPlayer creator, ScriptedPlayer... joiners) {
        formLobby(creator, joiners);
        link();
        load(PIECES);
        begin();
    }

    /** Rounds in which nobody moves. */
    public void idle(int roundCount) {
        for (int i = 0; i < roundCount; i++) {
            round();
        }
    }

    /** One round of everyone. Those for whom none is given send their next empty one. */
    public void round(ScriptedPlayer.Turn... turns) {
        waitMillis(100);
        List<ScriptedPlayer.Turn> all = members.stream()
                .map(member -> Stream.of(turns)
                        .filter(turn -> turn.player() == member)
                        .findFirst()
                        .orElseGet(member::turn))
                .toList();
        all.forEach(turn -> turn.player().broadcast(turn.round()));
    }

    /** Returns a GAME_END that ranks the members in order of joining, and gives each a score of 0. */
    public GameEnd results() {
        return new GameEnd(members.stream()
                .map(member -> new PlayerResult(member.peerId, members.indexOf(member) + 1, 0))
                .toList());
    }

    /** A clean game of three, with chat, a relay, moves and results. */
    public static ScriptedSession wholeGame(Revision revision) {
        ScriptedSession session = new ScriptedSession(revision);
        session.play(session.alice(), session.bob(), session.carol());
        session.bob().to(session.alice()).send(session.bob().chat("gg é 日本語 🎮"));
        session.bob()
                .to(session.alice())
                .send(session.carol().relayed(session.carol().chat("passed on")));
        for (int piece = 0; piece < 4; piece++) {
            session.round(
                    session.alice().turn(ScriptedPlayer.move(piece, 2 * piece, 0)),
                    session.bob().turn(ScriptedPlayer.move(piece, 0, 2 * piece)));
            session.round();
        }
        session.alice().exchange(new GiveNewPieces(40, 2), new NewPieces(40, List.of(Piece.I, Piece.T)));
        session.members.forEach(member -> member.sendToServer(session.results()));
        session.members.forEach(member -> member.wire.hangUp());
        return session;
    }

    public AnalysisResults run() {
        return AnalysisResults.ofSegments(segments, options);
    }
}
