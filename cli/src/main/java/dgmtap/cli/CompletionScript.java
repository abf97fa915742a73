package dgmtap.cli;

import dgmtap.cli.console.Console;
import dgmtap.cli.options.Choice;
import java.util.Comparator;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Prints the completion for bash and zsh. The build runs it for the archive. */
final class CompletionScript {
    private CompletionScript() {}

    public static void main(String[] args) {
        System.out.print(text());
    }

    static String text() {
        CommandLine line = Main.commandLine(Console.system());
        spellChoices(line.getCommandSpec());
        return AutoComplete.bash("dgmtap", line);
    }

    /**
     * Sorts the options as the help does, and makes each {@link Choice} offer its words rather than constants' names.
     */
    private static void spellChoices(CommandSpec command) {
        // An inherited option stays where it is: adding it again would add it to every subcommand a second time.
        List<OptionSpec> options = command.options().stream()
                .filter(option -> option.scopeType() != CommandLine.ScopeType.INHERIT)
                .sorted(Comparator.comparingInt(OptionSpec::order))
                .toList();
        options.forEach(option -> command.remove(option).addOption(option));
        for (OptionSpec option : options) {
            if (option.converters().length > 0 && option.converters()[0] instanceof Choice<?> choice) {
                command.remove(option)
                        .addOption(option.toBuilder()
                                .completionCandidates(choice.spellings())
                                .build());
            }
        }
        command.subcommands().values().forEach(subcommand -> spellChoices(subcommand.getCommandSpec()));
    }
}
