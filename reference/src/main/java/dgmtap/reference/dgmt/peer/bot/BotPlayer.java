package dgmtap.reference.dgmt.peer.bot;

import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.game.LocalPlayer;
import dgmtap.reference.dgmt.peer.game.MoveSource;
import dgmtap.reference.dgmt.peer.game.PeerGame;

/** Plays by itself. It greets the other players before and after the game, and logs their chat. */
public final class BotPlayer implements LocalPlayer {
    @Override
    public MoveSource newMoveSource(PeerContext context) {
        return new BotMoves(context);
    }

    @Override
    public void chatReceived(PeerContext context, String author, ChatSend chat) {
        context.log(author + " says " + chat.summary());
    }

    @Override
    public void gameBegan(PeerGame game) {
        game.sendChat("good luck");
    }

    @Override
    public void gameEnding(PeerGame game) {
        game.sendChat("gg");
    }
}
