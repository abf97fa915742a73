package dgmtap.cli;

import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Prints the completion for bash and zsh. The build runs it for the archive. */
final class CompletionScript {
    private CompletionScript() {}

    public static void main(String[] args) {
        CommandLine line = Main.commandLine(Console.system());
        spellChoices(line.getCommandSpec());
        System.out.print(AutoComplete.bash("dgmtap", line));
    }

    /** Picocli would offer the names of the constants. */
    private static void spellChoices(CommandSpec command) {
        for (OptionSpec option : List.copyOf(command.options())) {
            List<String> spellings = Converters.spellings(option.type());
            if (!spellings.isEmpty()) {
                command.remove(option)
                        .addOption(option.toBuilder()
                                .completionCandidates(spellings)
                                .build());
            }
        }
        command.subcommands().values().forEach(subcommand -> spellChoices(subcommand.getCommandSpec()));
    }
}
