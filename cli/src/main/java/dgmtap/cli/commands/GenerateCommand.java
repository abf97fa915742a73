package dgmtap.cli.commands;

import static java.util.Objects.requireNonNull;

import dgmtap.capture.CaptureWriter;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.files.FilePaths;
import dgmtap.cli.files.OutputFile;
import dgmtap.cli.options.HelpOrder;
import dgmtap.cli.protocols.Abilities;
import dgmtap.cli.protocols.ProtocolMixins;
import dgmtap.packet.PacketEncoder;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.tcp.Segmenter;
import dgmtap.text.Words;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "generate",
        header = "Write a capture of the reference server and peers playing, the same for the same seed.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  dgmtap generate -w cheat.pcap --players 3 --misbehave two-faced-round")
final class GenerateCommand implements Callable<Integer> {
    private final Console console;

    @Spec
    private @Nullable CommandSpec spec;

    @Option(
            names = "-w",
            paramLabel = "FILE",
            order = HelpOrder.FIRST,
            required = true,
            description = "pcapng if it ends in .pcapng, else pcap; - for standard output.")
    private Path file = Path.of("-");

    @Option(
            names = "--games",
            paramLabel = "N",
            order = HelpOrder.FIRST + 2,
            description = "Default: 1. Up to 20 run at a time.")
    private int games = 1;

    @Option(
            names = "--players",
            paramLabel = "N",
            order = HelpOrder.FIRST + 3,
            description = "In each game: 2 to 8, or up to 4 for another protocol. Default: 3.")
    private int players = 3;

    @Option(names = "--seed", paramLabel = "N", order = HelpOrder.FIRST + 5, description = "Default: 1.")
    private long seed = 1;

    @Mixin
    ProtocolMixins.ForGenerate protocolOptions = new ProtocolMixins.ForGenerate();

    GenerateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Failure.requireRange("--games", games, 1, CapturePlan.MAX_GAMES);
        ReferencePrograms programs =
                new Abilities(requireNonNull(spec)).programs().generator(players, console);
        boolean toStandardOutput = FilePaths.isDash(file);
        if (toStandardOutput && console.outIsTerminal()) {
            throw new Failure("a capture is binary, and standard output is a terminal; pipe it, or name a file");
        }

        try (OutputStream out = new BufferedOutputStream(
                toStandardOutput ? console.rawOut() : OutputFile.CAPTURE.create(file, console::say))) {
            CaptureWriter writer =
                    new CaptureWriter(out, CaptureWriter.Format.forName(file.toString()), PacketEncoder.LINK_TYPE);

            Segmenter segmenter = Segmenter.ofPackets(writer::take);
            programs.generate(new CapturePlan(games, players, seed), segmenter);
            out.flush();
            console.say(
                    "wrote " + Words.count(segmenter.packetCount(), "packet") + " of " + Words.count(games, "game"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ExitStatus.OK;
    }
}
