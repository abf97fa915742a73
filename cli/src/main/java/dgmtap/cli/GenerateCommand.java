package dgmtap.cli;

import dgmtap.capture.CaptureWriter;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Revision;
import dgmtap.packet.PacketEncoder;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.dgmt.DgmtPrograms;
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
import picocli.CommandLine.Option;

@Command(
        name = "generate",
        header = "Write a capture of the reference server and peers playing, the same for the same seed.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  dgmtap generate -w cheat.pcap --players 3 --misbehave two-faced-round")
final class GenerateCommand implements Callable<Integer> {
    private final Console console;

    @Option(
            names = "-w",
            paramLabel = "FILE",
            required = true,
            description = "pcapng if it ends in .pcapng, else pcap; - for standard output.")
    private Path file = Path.of("-");

    @Option(names = "--revision", paramLabel = "R", description = "1.2.0.4 (default), 1.2.0.3, 1.1.0.1 or 1.1.0.0.")
    private Revision revision = Revision.LATEST;

    @Option(names = "--games", paramLabel = "N", description = "Default: 1. Up to 20 run at a time.")
    private int games = 1;

    @Option(
            names = "--players",
            paramLabel = "N",
            description = "In each game: 2 to 8, or up to 4 for another protocol. Default: 3.")
    private int players = 3;

    @Option(names = "--rounds", paramLabel = "N", description = "In each game. Default: 100.")
    private int rounds = 100;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    private long seed = 1;

    @Option(
            names = "--full",
            description =
                    "Add a lobby password, a kick and keep-alives. With --topology ring, every message type occurs.")
    private boolean full;

    @Option(names = "--export-key", paramLabel = "FILE", description = "Also write the server's key, for --server-key.")
    private @Nullable Path keyFile;

    @Mixin
    private GameOptions gameOptions = new GameOptions();

    @Mixin
    private PlayOptions play = new PlayOptions();

    GenerateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Failure.requireRange("--games", games, 1, CapturePlan.MAX_GAMES);
        ReferencePrograms game = gameOptions.simpleGame(
                "--revision", "--rounds", "--export-key", "--topology", "--rules", "--misbehave");
        ReferencePrograms programs = game != null
                ? game
                : new DgmtPrograms(
                        new DgmtPrograms.CaptureSettings(revision, play.style(rounds), full, this::exportKey));
        Failure.requireRange("--players", players, programs.minGeneratedPlayers(), programs.maxGeneratedPlayers());
        Failure.requireRange("--rounds", rounds, 1, Integer.MAX_VALUE);
        boolean toStandardOutput = FilePaths.isDash(file);
        if (toStandardOutput && console.outIsTerminal()) {
            throw new Failure("a capture is binary, and standard output is a terminal; pipe it, or name a file");
        }

        try (OutputStream out = new BufferedOutputStream(
                toStandardOutput ? console.rawOut() : OutputFile.CAPTURE.create(file, console::say))) {
            CaptureWriter writer =
                    new CaptureWriter(out, CaptureWriter.Format.forName(file.toString()), PacketEncoder.LINK_TYPE);

            Segmenter tap = Segmenter.ofPackets(writer::take);
            programs.generate(new CapturePlan(games, players, seed), tap);
            out.flush();
            console.say("wrote " + Words.count(tap.packetCount(), "packet") + " of " + Words.count(games, "game"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Main.FINE;
    }

    private void exportKey(ServerKey key) {
        if (keyFile != null) {

            OutputFile.writeKey(keyFile, key, console::say);
        }
    }
}
