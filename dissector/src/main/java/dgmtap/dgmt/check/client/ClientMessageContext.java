package dgmtap.dgmt.check.client;

import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.key.Decryption;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.wire.ClientMessage;
import org.jspecify.annotations.Nullable;

/**
 * What is known when a client's message is checked.
 *
 * @param decryption null if the message has no encrypted field, or nothing can be said about it
 * @param game the game that the client was last told to load, if any
 */
public record ClientMessageContext(
        Client client,
        ClientMessage message,
        @Nullable Decryption decryption,
        @Nullable Game game) {}
