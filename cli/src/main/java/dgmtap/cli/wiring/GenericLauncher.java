package dgmtap.cli.wiring;

import static java.util.Objects.requireNonNullElse;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.Failure;
import dgmtap.reference.BotPlan;
import dgmtap.reference.ReferencePrograms;
import java.util.List;
import java.util.function.Consumer;

/** Launches reference programs that need no files, and no settings but those that every protocol takes. */
public record GenericLauncher(ReferencePrograms programs) implements ProgramLauncher {
    private static final int MAX_NAME_LENGTH = 254;

    @Override
    public void withServer(Console console, Consumer<ServerSetup> serve) {
        serve.accept(new ServerSetup(programs, "", () -> {}));
    }

    @Override
    public PeerSetup peer(PeerArguments arguments, Console console) {
        String lobby = requireNonNullElse(arguments.create(), requireNonNullElse(arguments.join(), ""));
        int playerCount = requireNonNullElse(arguments.playerCount(), 1);
        Failure.requireRange("--players", playerCount, 1, programs.maxGeneratedPlayers());
        for (String name : List.of(arguments.user(), lobby)) {
            Failure.requireRange("the length of a name", name.length(), 0, MAX_NAME_LENGTH);
        }
        return ProgramLauncher.bot(
                programs, new BotPlan(arguments.server(), arguments.user(), arguments.password(), lobby, playerCount));
    }

    @Override
    public ReferencePrograms generator(int playerCount, Console console) {
        ProgramLauncher.requirePlayerCount(programs, playerCount);
        return programs;
    }
}
