package dgmtap.reference.dgmt.peer;

import dgmtap.dgmt.board.BoardGrid;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Playfield;
import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Someone who plays in the bot's place. They act on the host's thread, and may look from any. */
public final class HumanPlayer {
    private static final int MAX_TALK = 200;

    final HandPilot pilot = new HandPilot();

    private final Insight.Room room;
    private final Deque<Insight.Chat> talk = new ArrayDeque<>();
    private Optional<Consumer<String>> voice = Optional.empty();
    private Supplier<View> eyes = () -> View.NOTHING;
    private volatile View view = View.NOTHING;

    public enum Key {
        LEFT,
        RIGHT,
        TURN,
        TURN_BACK,
        DOWN,
        DROP
    }

    /** The person's own board comes first. */
    public record View(List<Insight.Snapshot> boards, Optional<Grid> nextPiece) {
        static final View NOTHING = new View(List.of(), Optional.empty());
    }

    public HumanPlayer(String lobbyName) {
        this.room = new Insight.Room(lobbyName, lobbyName);
    }

    public void press(Key key) {
        pilot.press(key);
        look();
    }

    /** Returns false if there is no lobby to say it in yet. */
    public boolean say(String text) {
        voice.ifPresent(mouth -> mouth.accept(text));
        return voice.isPresent();
    }

    public View view() {
        return view;
    }

    public synchronized List<Insight.Chat> chatLines() {
        return List.copyOf(talk);
    }

    /** News has no author. */
    public synchronized void addChatLine(String author, String text) {
        if (talk.size() == MAX_TALK) {
            talk.removeFirst();
        }
        talk.add(new Insight.Chat(room, author, text));
    }

    void speakThrough(Consumer<String> mouth) {
        voice = Optional.of(mouth);
    }

    /** Opponents' boards are shown under this player's penalty rule, for as long as that explains their moves. */
    void watch(String name, History history, OwnBoard own, PieceSupply pieces, Collection<Opponent> opponents) {
        eyes = () -> {
            List<Insight.Snapshot> boards = new ArrayList<>();
            boards.add(snapshot(name, history, own.field(), pilot.overlay()));
            for (Opponent opponent : opponents) {
                List<Playfield> fields = opponent.replay.fields();
                Playfield field = fields.stream()
                        .filter(each -> each.rule() == own.rule())
                        .findFirst()
                        .orElse(fields.get(0));
                boards.add(snapshot(opponent.fellow.name(), opponent.history, field, List.of()));
            }
            return new View(
                    List.copyOf(boards),
                    Optional.ofNullable(pieces.get(own.nextPiece() + 1)).map(Preview::new));
        };
    }

    void look() {
        view = eyes.get();
    }

    private Insight.Snapshot snapshot(String name, History history, Playfield field, List<BoardGrid.Overlay> overlay) {
        return new Insight.Snapshot(
                room,
                0,
                0,
                name,
                Math.max(0, history.lastNumber()),
                new BoardGrid(field.board(), overlay),
                field.lines(),
                "");
    }

    private record Preview(Piece piece) implements Grid {
        @Override
        public int width() {
            return 4;
        }

        @Override
        public int height() {
            return 2;
        }

        @Override
        public Tile tile(int x, int y) {
            return piece.cells(0).contains(new Piece.Cell(x, y)) ? BoardGrid.tileOf(piece) : Tile.EMPTY;
        }
    }
}
