package dgmtap.cli.protocols.dgmt;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.reference.dgmt.peer.HumanPlayer;
import dgmtap.reference.host.NettyHost;
import dgmtap.screen.play.GameControls;
import dgmtap.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * Connects the play screen to a peer. The screen's thread calls it, and key presses and chat are passed to the host's.
 */
record HumanPlayerControls(HumanPlayer player, NettyHost host, BooleanSupplier hasFinished) implements GameControls {
    private static final int MAX_CHAT_BYTES = 1000;

    @Override
    public List<Insight.Snapshot> boards() {
        return player.view().boards();
    }

    @Override
    public Optional<Grid> nextPiece() {
        return player.view().nextPiece();
    }

    @Override
    public List<Insight.Chat> chat() {
        return player.chatLines();
    }

    @Override
    public boolean isOver() {
        return hasFinished.getAsBoolean();
    }

    @Override
    public void press(Button button) {
        host.run(() -> player.press(HumanPlayer.Key.valueOf(button.name())));
    }

    @Override
    public Optional<String> say(String text) {
        if (Bytes.utf8(text).size() > MAX_CHAT_BYTES) {
            return Optional.of("that is more than " + Words.count(MAX_CHAT_BYTES, "byte"));
        }
        AtomicBoolean wasSent = new AtomicBoolean();
        host.run(() -> wasSent.set(!isOver() && player.say(text)));
        return wasSent.get() ? Optional.empty() : Optional.of("you are not in a lobby");
    }
}
