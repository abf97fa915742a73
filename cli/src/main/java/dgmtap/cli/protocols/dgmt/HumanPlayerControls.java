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

/** Joins the play screen to a person on a peer's host. */
record HumanPlayerControls(HumanPlayer person, NettyHost host, BooleanSupplier hasFinished) implements GameControls {
    private static final int MAX_CHAT_BYTES = 1000;

    @Override
    public List<Insight.Snapshot> boards() {
        return person.view().boards();
    }

    @Override
    public Optional<Grid> nextPiece() {
        return person.view().nextPiece();
    }

    @Override
    public List<Insight.Chat> chat() {
        return person.chatLines();
    }

    @Override
    public boolean isOver() {
        return hasFinished.getAsBoolean();
    }

    @Override
    public void press(Button button) {
        host.run(() -> person.press(HumanPlayer.Key.valueOf(button.name())));
    }

    @Override
    public Optional<String> say(String text) {
        if (Bytes.utf8(text).size() > MAX_CHAT_BYTES) {
            return Optional.of("that is more than " + Words.count(MAX_CHAT_BYTES, "byte"));
        }
        AtomicBoolean wasSent = new AtomicBoolean();
        host.run(() -> wasSent.set(!isOver() && person.say(text)));
        return wasSent.get() ? Optional.empty() : Optional.of("you are not in a lobby");
    }
}
