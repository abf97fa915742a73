package dgmtap.scene;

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
public final class Scene {
    public static final long LOBBY_ID = 7;
    public static final long SESSION_ID = 0x1122334455667788L;
    public static final String PASSWORD = "Tetris#2011";
    public static final Endpoint SERVER = Endpoint.parse("192.0.2.1:1379");
    /** O pieces stack in any column, which keeps scripts short. */
    public static final List<Piece> PIECES = Collections.nCopies(40, Piece.O);

    public final Revision revision;
    public final SecureRandom random = new SeededRandom(1);
    public final List<Actor> members = new ArrayList<>();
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
    private Actor alice;
    private Actor bob;
    private Actor carol;

    public Scene(Revision revision) {
        this.revision = revision;
    }

    public Actor alice() {
        return alice = alice != null ? alice : actor("Alice");
    }

    public Actor bob() {
        return bob = bob != null ? bob : actor("Bob");
    }

    public Actor carol() {
        return carol = carol != null ? carol : actor("Carol");
    }

    public Actor actor(String name) {
        return new Actor(this, name, actorCount++);
    }

    public Wire connect(Endpoint from, Endpoint to, Channel channel) {
        Connection connection =
                new Connection(connectionCount, new Endpoint(from.address(), 40_000 + connectionCount++), to, true);
        network.opened(connection, tick());
        return new Wire(this, connection, Side.INITIATOR, channel);
    }

    public void waitMillis(long millis) {
        nanos += millis * 1_000_000;
    }

    Moment tick() {
        nanos += 100_000;
        return new Moment(nanos, 0);
    }

    public void useServerKey() {
        options = new DgmtOptions(true, null, options.penaltyRules(), Keys.SERVER);
    }

    public Bytes encrypt(Bytes plaintext) {
        return Keys.SERVER_PUBLIC.encrypt(plaintext, random);
    }

    public Bytes encrypt(Secrets secrets, MessageType type) {
        return encrypt(secrets.plaintext(type, revision));
    }

    /** The first creates a lobby and the others join it; nobody dials yet. */
    public void gather(Actor creator, Actor... joiners) {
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
        members.get(0).ask(new StartGame(), new GameStarting(0));
        members.forEach(member -> member.hear(new LoadGame(pieces, List.of())));
        members.forEach(member -> member.say(new LoadedGame(Answers.Load.SUCCESS, List.of())));
        members.forEach(Actor::resetGame);
    }

    public void begin() {
        members.forEach(member -> member.hear(new BeginGame()));
    }

    /** From nothing to a running game. */
    public void play(Actor creator, Actor... joiners) {
        gather(creator, joiners);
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
    public void round(Actor.Turn... turns) {
        waitMillis(100);
        List<Actor.Turn> all = members.stream()
                .map(member -> Stream.of(turns)
                        .filter(turn -> turn.actor() == member)
                        .findFirst()
                        .orElseGet(member::turn))
                .toList();
        all.forEach(turn -> turn.actor().broadcast(turn.round()));
    }

    /** Returns a GAME_END that ranks the members in order of joining, and gives each a score of 0. */
    public GameEnd results() {
        return new GameEnd(members.stream()
                .map(member -> new PlayerResult(member.peerId, members.indexOf(member) + 1, 0))
                .toList());
    }

    /** A clean game of three, with chat, a relay, moves and results. */
    public static Scene wholeGame(Revision revision) {
        Scene scene = new Scene(revision);
        scene.play(scene.alice(), scene.bob(), scene.carol());
        scene.bob().to(scene.alice()).send(scene.bob().chat("gg é 日本語 🎮"));
        scene.bob().to(scene.alice()).send(scene.carol().relayed(scene.carol().chat("passed on")));
        for (int piece = 0; piece < 4; piece++) {
            scene.round(
                    scene.alice().turn(Actor.move(piece, 2 * piece, 0)),
                    scene.bob().turn(Actor.move(piece, 0, 2 * piece)));
            scene.round();
        }
        scene.alice().ask(new GiveNewPieces(40, 2), new NewPieces(40, List.of(Piece.I, Piece.T)));
        scene.members.forEach(member -> member.say(scene.results()));
        scene.members.forEach(member -> member.wire.hangUp());
        return scene;
    }

    public Outcome run() {
        return Outcome.ofSegments(segments, options);
    }
}
