package dgmtap.cli.commands;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.cli.protocols.Plugins;
import dgmtap.described.ShippedDescription;
import dgmtap.protocol.Port;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "protocols",
        header = "List the protocols that dgmtap reads, or print the description of one.",
        footerHeading = "%nExamples:%n",
        footer = {"  dgmtap protocols", "  dgmtap protocols mqtt > my_mqtt.ksy"})
final class ProtocolsCommand implements Callable<Integer> {
    private static final int NAME_COLUMNS = 12;
    private static final int OPTION_COLUMNS = 21;
    private static final int PORT_COLUMNS = 17;

    private final Console console;

    @Parameters(paramLabel = "NAME", arity = "0..1", description = "Print this description, as a start for your own.")
    private @Nullable String name;

    ProtocolsCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Printer out = console.printer();
        if (name != null) {
            Plugins.shipped(name).text().lines().forEach(out::line);
        } else {
            Plugins.builtInTitles().forEach((id, title) -> row(out, id, "always on", "any port", title));
            for (ShippedDescription shipped : ShippedDescription.values()) {
                String ports = shipped.ports().stream().map(Port::toString).collect(Collectors.joining(" "));
                row(
                        out,
                        shipped.id(),
                        "--plugin " + shipped.id(),
                        ports.isEmpty() ? "any port" : ports,
                        shipped.title());
            }
        }
        out.flush();
        return ExitStatus.OK;
    }

    private static void row(Printer out, String id, String option, String ports, String title) {
        out.cell(Style.STRONG, id, NAME_COLUMNS);
        out.cell(Style.PLAIN, option, OPTION_COLUMNS);
        out.cell(Style.PLAIN, ports, PORT_COLUMNS);
        out.line(title);
    }
}
