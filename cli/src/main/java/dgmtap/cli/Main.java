package dgmtap.cli;

import static java.util.Objects.requireNonNullElse;

import dgmtap.cli.commands.Commands;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.files.FileArguments;
import dgmtap.cli.options.Addresses;
import dgmtap.files.FileErrors;
import dgmtap.filter.SearchTooDeepException;
import dgmtap.net.RemoteAddress;
import dgmtap.stream.Endpoint;
import dgmtap.text.Words;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** Parses the command line, and turns every failure into one line and an exit status. */
@Command(
        name = "dgmtap",
        description = "Shows what two programs said to each other, and who broke the protocol.",
        synopsisSubcommandLabel = "COMMAND",
        footerHeading = "%nExample:%n",
        footer = {
            "  dgmtap check game.pcap",
            "  dgmtap -r game.pcap -Y 'tcp.port == 1379'   (without a command, it is read)",
            "",
            "Exit status: 0 fine, 1 an error was found, 2 bad usage or unreadable input."
        })
public final class Main {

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
        // Picocli would load all these classes, for options that no command has.
        System.setProperty("picocli.converters.excludes", "java[.](sql|time)[.].*");
        System.exit(run(Console.system(), args));
    }

    /** Runs a command line on the calling thread, and returns its {@link ExitStatus}. */
    public static int run(Console console, String... given) {
        String[] args = ImpliedCommand.insert(given);
        try {
            // Picocli would hide a failure to write the help, so it is collected and written here.
            StringWriter help = new StringWriter();
            int status =
                    commandLine(console, args).setOut(new PrintWriter(help)).execute(args);
            if (!help.getBuffer().isEmpty()) {
                Printer out = console.printer();
                out.raw(help.toString());
                out.flush();
            }
            return status;
        } catch (UncheckedIOException e) {
            return reportFailure(console, e);
        } catch (OutOfMemoryError e) {
            console.warn("out of memory; give Java more, as in JAVA_OPTS=-Xmx2g");
            return ExitStatus.FAILED;
        }
    }

    /** Builds the parser: for the command that the arguments name, or for all commands if they name none. */
    static CommandLine commandLine(Console console, String... args) {
        // Reading the options of all commands takes a tenth of a second, so only the one that is named is created.
        List<String> names = args.length > 0 && Commands.NAMES.contains(args[0]) ? List.of(args[0]) : Commands.NAMES;
        CommandLine line = new CommandLine(new Main());
        names.forEach(name -> line.addSubcommand(name, Commands.create(name, console)));
        line.getCommandSpec()
                .version("dgmtap "
                        + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        line.registerConverter(Endpoint.class, Addresses::parse);
        line.registerConverter(RemoteAddress.class, Addresses::parseRemote);
        return line.setExpandAtFiles(false)
                .setErr(new PrintWriter(console.err()))
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .setExecutionStrategy(FileArguments::checkAndRun)
                .setParameterExceptionHandler((e, words) -> reportBadUsage(console, e, words.length == 0))
                .setExecutionExceptionHandler((e, command, parsed) -> reportFailure(console, e));
    }

    private static int reportBadUsage(Console console, ParameterException e, boolean nothingGiven) {
        CommandLine command = e.getCommandLine();
        if (nothingGiven) {
            command.usage(command.getErr());
            return ExitStatus.FAILED;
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
        return ExitStatus.FAILED;
    }

    private static int reportFailure(Console console, Exception e) {
        if (e instanceof Failure failure) {
            console.warn(String.valueOf(failure.getMessage()));
            failure.details().forEach(console::say);
        } else if (e instanceof SearchTooDeepException) {
            console.warn(String.valueOf(e.getMessage()));
        } else if (e instanceof UncheckedIOException io && Console.isBrokenPipe(io)) {
            return ExitStatus.OK;
        } else if (e instanceof UncheckedIOException io) {
            console.warn("cannot write the output: " + FileErrors.reason(io.getCause()));
        } else {
            console.reportBug(e);
        }
        return ExitStatus.FAILED;
    }
}
