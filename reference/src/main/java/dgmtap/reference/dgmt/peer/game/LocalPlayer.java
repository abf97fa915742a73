package dgmtap.reference.dgmt.peer.game;

import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import java.util.function.Consumer;

/** Whoever makes this peer's moves and chats for it: the bot or a person. It is called on the host's thread. */
public interface LocalPlayer {
    /** Called each time that a game is loaded. */
    MoveSource newMoveSource(PeerContext context);

    /** The peer is in a lobby. From then on, the consumer sends a line of chat to the other members. */
    default void enteredLobby(PeerContext context, Consumer<String> chatSender) {}

    void chatReceived(PeerContext context, String author, ChatSend chat);

    /** Called before the first round. */
    void gameBegan(PeerGame game);

    /** Called every 100 ms during the game, since any board may have changed. */
    default void boardsChanged() {}

    /** Called before the result is reported, while chat can still be sent. */
    default void gameEnding(PeerGame game) {}
}
