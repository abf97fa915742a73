package dgmtap.reference;

import java.util.Optional;
import java.util.function.Consumer;

/**
 * Receives a bot's progress and result. Both consumers are called on the host's thread.
 *
 * @param log takes one line for each event; names and chat from the wire are in it unescaped
 * @param finished is called once, with the reason for a failure, or with nothing if the game was played to its end
 */
public record BotObserver(Consumer<String> log, Consumer<Optional<String>> finished) {}
