package dgmtap.cli.extcap;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Printer;
import dgmtap.cli.protocols.LuaOptions;
import dgmtap.text.Sanitiser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes the Lua dissector and the extcap script. If a foreign file is in the way of either, it writes nothing. */
@Command(
        name = "install",
        header = "Add the dissector to your Wireshark, and the proxy to its list of interfaces.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {"  dgmtap wireshark install", "  dgmtap wireshark install --plugin dgmt --plugin lockers.ksy"})
public final class InstallCommand implements Callable<Integer> {
    private final Console console;

    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "Write into DIR/plugins and DIR/extcap, rather than your own Wireshark folders.")
    private @Nullable Path folder;

    @Mixin
    private LuaOptions dissector = new LuaOptions();

    public InstallCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        List<InstalledFile> files = files();
        files.forEach(InstalledFile::requireReplaceable);
        Printer out = console.ignoringBrokenPipe().printer();
        for (InstalledFile file : files) {
            file.write();
            out.raw(Sanitiser.clean("wrote " + file.path() + " (" + file.purpose() + ")") + "\n");
            out.flush();
        }
        console.say("Restart Wireshark. Its list of interfaces then has \"dgmtap proxy\".");
        return ExitStatus.OK;
    }

    private List<InstalledFile> files() {
        boolean isWindows = System.getProperty("os.name").startsWith("Windows");
        WiresharkFolders folders = folder == null
                ? WiresharkFolders.ofUser(console.environment(), isWindows)
                : WiresharkFolders.under(folder);
        List<InstalledFile> files = new ArrayList<>();
        files.add(new InstalledFile(
                folders.plugins().resolve("dgmtap.lua"),
                "the dissector",
                "-- " + InstalledFile.MARK + "\n" + dissector.lua(),
                /* isExecutable= */ false));
        ExtcapScript script = ExtcapScript.forThisProgram();
        for (WiresharkFolders.ExtcapFolder extcap : folders.extcaps()) {
            files.add(new InstalledFile(
                    extcap.path().resolve(isWindows ? "dgmtap.bat" : "dgmtap"),
                    "the interface" + extcap.readers(),
                    isWindows ? script.forWindows() : script.forShell(),
                    /* isExecutable= */ true));
        }
        return files;
    }
}
