package dgmtap.cli.commands;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Printer;
import dgmtap.cli.extcap.ExtcapCommand;
import dgmtap.cli.extcap.InstallCommand;
import dgmtap.cli.protocols.LuaOptions;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "wireshark",
        header = "Make Wireshark and tshark read dgmtap's protocols.",
        footerHeading = "%nExamples:%n",
        footer = {"  dgmtap wireshark install", "  dgmtap wireshark lua > dgmt.lua"})
final class WiresharkCommand {
    private WiresharkCommand() {}

    static CommandLine withSubcommands(Console console) {
        return new CommandLine(new WiresharkCommand())
                .addSubcommand(new PrintLua(console))
                .addSubcommand(new InstallCommand(console))
                .addSubcommand(new ExtcapCommand(console));
    }

    @Command(
            name = "lua",
            header = "Print a Lua dissector for Wireshark, made from descriptions.",
            description = "Load it with: tshark -X lua_script:dgmt.lua -r FILE",
            footerHeading = "%nExamples:%n",
            footer = {"  dgmtap wireshark lua > dgmt.lua", "  dgmtap wireshark lua --plugin lockers.ksy > lockers.lua"})
    static final class PrintLua implements Callable<Integer> {
        private final Console console;

        @Mixin
        private LuaOptions options = new LuaOptions();

        PrintLua(Console console) {
            this.console = console;
        }

        @Override
        public Integer call() {
            Printer out = console.printer();
            out.raw(options.lua());
            out.flush();
            return ExitStatus.OK;
        }
    }
}
