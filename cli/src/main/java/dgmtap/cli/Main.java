package dgmtap.cli;

import static java.util.Objects.requireNonNullElse;

import dgmtap.input.FileTrouble;
import dgmtap.text.Words;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** Parses the command line, and turns every failure into one line and an exit status. */
@Command(
        name = "dgmtap",
        description = "Shows what two MindTris programs said to each other, and who broke the protocol.",
        synopsisSubcommandLabel = "COMMAND",
        footerHeading = "%nExample:%n",
        footer = {
            "  dgmtap check game.pcap",
            "",
            "Exit status: 0 fine, 1 an error was found, 2 bad usage or unreadable input."
        })
public final class Main {
    static final int FINE = 0;
    static final int FOUND_ERROR = 1;
    static final int FAILED = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] args) {
        System.exit(run(Console.system(), args));
    }

    static int run(Console console, String... args) {
        try {
            return commandLine(console).execute(args);
        } catch (OutOfMemoryError e) {
            console.warn("out of memory; give Java more, as in JAVA_OPTS=-Xmx2g");
            return FAILED;
        }
    }

    private static CommandLine commandLine(Console console) {
        CommandLine line = new CommandLine(new Main())
                .addSubcommand(new DemoCommand(console))
                .addSubcommand(new ViewCommand(console))
                .addSubcommand(new ReadCommand(console))
                .addSubcommand(new CheckCommand(console))
                .addSubcommand(new ExplainCommand(console))
                .addSubcommand(new ProxyCommand(console))
                .addSubcommand(new SniffCommand(console))
                .addSubcommand(ProbeCommand.line(console))
                .addSubcommand(new ServerCommand(console))
                .addSubcommand(new PeerCommand(console))
                .addSubcommand(new GenerateCommand(console));
        line.getCommandSpec()
                .version("dgmtap "
                        + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        Converters.register(line);
        return line.setExpandAtFiles(false)
                .setOut(new PrintWriter(console.out()))
                .setErr(new PrintWriter(console.err()))
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .setParameterExceptionHandler((e, args) -> misuse(console, e, args.length == 0))
                .setExecutionExceptionHandler((e, command, parsed) -> failure(console, e));
    }

    private static int misuse(Console console, ParameterException e, boolean nothingGiven) {
        CommandLine command = e.getCommandLine();
        if (nothingGiven) {
            command.usage(command.getErr());
            return FAILED;
        }
        String hint = "see " + command.getCommandSpec().qualifiedName() + " --help";
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched) {
            Set<String> known = new HashSet<>(command.getSubcommands().keySet());
            known.addAll(command.getCommandSpec().optionsMap().keySet());
            hint = Words.nearest(unmatched.getUnmatched().get(0), known)
                    .map(name -> "did you mean " + name + "?")
                    .orElse(hint);
        }
        console.warn(String.valueOf(e.getMessage()).replaceFirst("^Error: ", "") + "; " + hint);
        return FAILED;
    }

    private static int failure(Console console, Exception e) {
        if (e instanceof Failure failure) {
            console.warn(String.valueOf(failure.getMessage()));
            failure.details().forEach(console::say);
        } else if (e instanceof UncheckedIOException io && Console.isBrokenPipe(io)) {
            return FINE;
        } else if (e instanceof UncheckedIOException io) {
            console.warn("cannot write the output: " + FileTrouble.reason(io.getCause()));
        } else {
            console.reportBug(e);
        }
        return FAILED;
    }
}
