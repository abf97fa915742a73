package dgmtap.cli.commands;

import dgmtap.cli.console.Console;
import java.util.List;

/** Lists the commands. To add one, write its class, and add it to {@link #NAMES} and {@link #create}. */
public final class Commands {
    /** In the order of the help. */
    public static final List<String> NAMES = List.of(
            "demo",
            "view",
            "read",
            "check",
            "explain",
            "protocols",
            "parse",
            "wireshark",
            "proxy",
            "sniff",
            "probe",
            "replay",
            "server",
            "peer",
            "generate");

    private Commands() {}

    /** Returns what picocli takes as a subcommand. The classes of the other commands are not loaded. */
    public static Object create(String name, Console console) {
        return switch (name) {
            case "demo" -> new DemoCommand(console);
            case "view" -> new ViewCommand(console);
            case "read" -> new ReadCommand(console);
            case "check" -> new CheckCommand(console);
            case "explain" -> new ExplainCommand(console);
            case "parse" -> new ParseCommand(console);
            case "protocols" -> new ProtocolsCommand(console);
            case "wireshark" -> WiresharkCommand.withSubcommands(console);
            case "proxy" -> new ProxyCommand(console);
            case "sniff" -> new SniffCommand(console);
            case "probe" -> ProbeCommand.withSubcommands(console.ignoringBrokenPipe());
            case "replay" -> new ReplayCommand(console);
            case "server" -> new ServerCommand(console);
            case "peer" -> new PeerCommand(console);
            case "generate" -> new GenerateCommand(console);
            default -> throw new IllegalArgumentException("there is no command " + name);
        };
    }
}
