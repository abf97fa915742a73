package dgmtap.reference.dgmt.peer;

import dgmtap.dgmt.board.BoardGrid;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.game.LocalPlayer;
import dgmtap.reference.dgmt.peer.game.MoveSource;
import dgmtap.reference.dgmt.peer.game.PeerGame;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets a person play in place of the bot. {@link #press} and {@link #say} must be called on the host's thread. The
 * view and the chat lines may be read from any thread.
 */
public final class HumanPlayer implements LocalPlayer {
    private static final int MAX_CHAT_LINES = 200;

    private final KeyboardMoves keyboard = new KeyboardMoves();
    private final Insight.Room room;
    private final Deque<Insight.Chat> chatLines = new ArrayDeque<>();
    private @Nullable Consumer<String> chatSender;
    private @Nullable PeerGame game;
    private volatile View view = View.NOTHING;

    /** What the person can do with the falling piece. TURN and TURN_BACK rotate it in opposite directions. */
    public enum Key {
        LEFT,
        RIGHT,
        TURN,
        TURN_BACK,
        DOWN,
        DROP
    }

    /** What the screen shows. The person's own board is the first. There are no boards before the game begins. */
    public record View(List<Insight.Snapshot> boards, Optional<Grid> nextPiece) {
        static final View NOTHING = new View(List.of(), Optional.empty());
    }

    public HumanPlayer(String lobbyName) {
        this.room = new Insight.Room(lobbyName, lobbyName);
    }

    /** Moves the falling piece. A key that is pressed between two pieces applies to the next. */
    public void press(Key key) {
        keyboard.press(key);
        boardsChanged();
    }

    /** Sends a line of chat to the lobby. Returns false, and sends nothing, if the peer is not in a lobby yet. */
    public boolean say(String text) {
        if (chatSender == null) {
            return false;
        }
        chatSender.accept(text);
        return true;
    }

    public View view() {
        return view;
    }

    /** The latest lines of chat and notices, oldest first. */
    public synchronized List<Insight.Chat> chatLines() {
        return List.copyOf(chatLines);
    }

    /** Adds a line to {@link #chatLines}, from any thread. A notice from the program has an empty author. */
    public synchronized void addChatLine(String author, String text) {
        if (chatLines.size() == MAX_CHAT_LINES) {
            chatLines.removeFirst();
        }
        chatLines.add(new Insight.Chat(room, author, text));
    }

    @Override
    public MoveSource newMoveSource(PeerContext context) {
        return keyboard;
    }

    @Override
    public void enteredLobby(PeerContext context, Consumer<String> sender) {
        chatSender = text -> {
            addChatLine(context.settings().account().displayName(), text);
            sender.accept(text);
        };
    }

    @Override
    public void chatReceived(PeerContext context, String author, ChatSend chat) {
        addChatLine(author, chat.text());
    }

    @Override
    public void gameBegan(PeerGame begun) {
        game = begun;
    }

    @Override
    public void boardsChanged() {
        if (game != null) {
            List<Insight.Snapshot> boards = new ArrayList<>();
            boards.add(snapshot(game.ownBoard(), keyboard.overlay()));
            game.opponentBoards().forEach(board -> boards.add(snapshot(board, List.of())));
            view = new View(List.copyOf(boards), game.followingPiece().map(Preview::new));
        }
    }

    private Insight.Snapshot snapshot(PeerGame.PlayerBoard board, List<BoardGrid.Overlay> overlay) {
        return new Insight.Snapshot(
                room,
                0,
                0,
                board.name(),
                Math.max(0, board.lastRound()),
                new BoardGrid(board.field().board(), overlay),
                board.field().lines(),
                "");
    }

    /** A piece by itself, lying flat. */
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
