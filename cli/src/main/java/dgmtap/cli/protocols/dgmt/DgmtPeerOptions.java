package dgmtap.cli.protocols.dgmt;

import dgmtap.dgmt.wire.Revision;
import dgmtap.stream.Endpoint;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** DGMT's options for {@code peer}. */
public final class DgmtPeerOptions {
    @Option(names = "--lobby-password", paramLabel = "TEXT", description = "The lobby's password, if it has one.")
    @Nullable
    String lobbyPassword;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "Stop after N rounds. Default: play until the game is decided.")
    @Nullable
    Integer rounds;

    @Option(
            names = "--listen",
            paramLabel = "[HOST:]PORT",
            description = "Where peers connect. Default: a free port on the address that reaches the server.")
    @Nullable
    Endpoint listen;

    @Option(
            names = "--revision",
            paramLabel = "R",
            converter = DgmtConverters.ToRevision.class,
            description = "Default: the newest that the server accepts.")
    @Nullable
    Revision revision;

    @Option(
            names = "--compat",
            paramLabel = "2011",
            converter = DgmtConverters.ToCompatibility.class,
            description = "Suit the authors' programs: send no keep-alives, round hashes, relays, kicks, GAME_END or"
                    + " LEAVE_LOBBY, and no address in JOIN_LOBBY.")
    @Nullable
    Compatibility compatibility;

    @Option(names = "--play", description = "Play and chat yourself, in place of the bot. Needs a terminal.")
    boolean isHuman;
}
