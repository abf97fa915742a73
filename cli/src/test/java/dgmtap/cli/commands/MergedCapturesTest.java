package dgmtap.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dgmtap.cli.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One game with a cheater, cut up and stamped as people bring it, must get the verdicts of the clean file. */
class MergedCapturesTest {
    @TempDir
    static Path folder;

    private static final List<Stamped> GAME = new ArrayList<>();
    private static byte[] header;
    private static ByteOrder order;
    private static List<Object> clean;

    private final Random random = new Random(1);

    /** The bytes are those of a pcap record after its time stamp: two lengths, Ethernet and IPv4. */
    private record Stamped(long micros, byte[] bytes) {
        int address(int index) {
            return ByteBuffer.wrap(bytes).getInt(8 + 14 + 12 + 4 * index);
        }
    }

    @BeforeAll
    static void generate() throws IOException {
        Path file = folder.resolve("clean.pcap");
        Run.of("generate", "-w", file, "--players", "2", "--rounds", "40", "--misbehave", "wrong-hash");
        byte[] all = Files.readAllBytes(file);
        header = Arrays.copyOf(all, 24);
        order = all[0] == (byte) 0xA1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        ByteBuffer in = ByteBuffer.wrap(all).order(order).position(24);
        while (in.hasRemaining()) {
            long micros = in.getInt() * 1_000_000L + in.getInt();
            byte[] bytes = new byte[8 + in.getInt(in.position())];
            in.get(bytes);
            GAME.add(new Stamped(micros, bytes));
        }
        clean = verdicts(check(file));
        assertThat(check(file).status()).isEqualTo(1);
    }

    @Test
    void thePiecesOfARingAreReadInAnyOrder() throws IOException {
        List<Path> files = new ArrayList<>();
        for (int at = 0; at < GAME.size(); at += 7) {
            files.add(write(random.nextInt() + "x.pcap", GAME.subList(at, Math.min(at + 7, GAME.size()))));
        }
        files.add(files.get(0));
        Collections.shuffle(files, random);
        Run run = check(files.toArray(Path[]::new));
        int cut = GAME.size() / 3 + random.nextInt(GAME.size() / 3);
        Path wrapped = write("wrapped", joined(GAME.subList(cut, GAME.size()), GAME.subList(0, cut)));

        assertThat(verdicts(run)).isEqualTo(clean);
        assertThat(run.out()).contains("\"file\"");
        assertThat(verdicts(check(wrapped))).isEqualTo(clean);
    }

    @Test
    void hostsArePutInStep() throws IOException {
        List<Stamped> first = seenBy(0);
        for (int seconds : new int[] {-2, 3600}) {
            List<Stamped> second = shifted(seenBy(1), seconds);
            List<Stamped> merged = joined(first, second).stream()
                    .sorted(Comparator.comparingLong(Stamped::micros))
                    .toList();
            Run apart = check(write("b", second), write("a", first));

            assertThat(verdicts(apart)).isEqualTo(clean);
            assertThat(apart.out()).contains(seconds < 0 ? "2.000 s behind" : "3,600.000 s ahead");
            assertThat(verdicts(check(write("merged", merged)))).isEqualTo(clean);
        }
    }

    @Test
    void aStepOfTheClockIsCorrectedInAFileAndInAShortPipe() throws IOException {
        for (int seconds : new int[] {-15, 3600}) {
            int cut = GAME.size() / 3 + random.nextInt(GAME.size() / 3);
            Path file = write("step", joined(GAME.subList(0, cut), shifted(GAME.subList(cut, GAME.size()), seconds)));
            ByteArrayInputStream pipe = new ByteArrayInputStream(Files.readAllBytes(file));

            assertThat(verdicts(check(file))).isEqualTo(clean);
            assertThat(verdicts(Run.with(pipe, false, Map.of(), "check", "-", "--format", "json")))
                    .isEqualTo(clean);
        }
    }

    @Test
    void twentyShiftedCopiesAreReadOnce() throws IOException {
        Path[] files = new Path[20];
        for (int copy = 0; copy < files.length; copy++) {
            files[copy] = write("copy" + copy, shifted(GAME, 120 * copy));
        }

        assertThat(verdicts(check(files))).isEqualTo(clean);
    }

    @Test
    void aSuspectSilenceKeepsItsLengthAndExcusesOnlyWhatRestsOnIt() throws IOException {
        // After a bare acknowledgement, TCP does not show the step.
        int cut = GAME.size() / 2;
        while (GAME.get(cut).micros - GAME.get(cut - 1).micros < 20_000) {
            cut++;
        }
        Run run = check(write("silence", joined(GAME.subList(0, cut), shifted(GAME.subList(cut, GAME.size()), 600))));

        assertThat(verdicts(run)).isEqualTo(clean);
        assertThat(run.out()).contains("time-in-doubt").doesNotContain("clock-offset");
    }

    @Test
    void anEmptyPieceIsAWarningAndAnotherKindOfFileAnError() throws IOException {
        Path game = folder.resolve("clean.pcap");
        Run empty = check(game, Files.writeString(folder.resolve("empty"), ""));
        Run trace = check(
                game,
                Files.writeString(
                        folder.resolve("trace"),
                        Run.of("read", game, "--format", "ndjson").out()));

        assertThat(empty.status()).isEqualTo(1);
        assertThat(empty.err()).contains("empty gives no packets: it is empty");
        assertThat(check(game, Files.writeString(folder.resolve("text"), "hello"))
                        .status())
                .isEqualTo(2);
        assertThat(trace.err()).contains("is a trace");
    }

    @Test
    void shortPiecesOfARingMayBeJoinedInAnyOrder() throws IOException {
        List<Stamped> one = GAME.subList(0, 12);
        List<Stamped> two = GAME.subList(12, 24);
        List<Stamped> three = GAME.subList(24, GAME.size());

        assertThat(verdicts(check(write("132", joined(joined(one, three), two)))))
                .isEqualTo(clean);
        assertThat(verdicts(check(write("213", joined(joined(two, one), three)))))
                .isEqualTo(clean);
    }

    @Test
    void aPieceOfARingIsReadToItsEndWhereTimeStampsAreEqual() throws IOException {
        int syn = GAME.indexOf(seenBy(1).get(0));
        List<Stamped> game = new ArrayList<>(GAME);
        for (int at = syn + 1; at <= syn + 3; at++) {
            game.set(at, new Stamped(GAME.get(syn).micros, GAME.get(at).bytes));
        }
        List<Stamped> outer = joined(game.subList(0, 1), game.subList(syn + 2, game.size()));

        assertThat(verdicts(check(write("equal", joined(outer, game.subList(1, syn + 2))))))
                .isEqualTo(clean);
    }

    @Test
    void aFoldedCopyIsNotCountedAsAConnectionWithoutMessages() throws IOException {
        List<Stamped> bothSides = new ArrayList<>();
        for (Stamped packet : GAME) {
            byte[] translated = packet.bytes.clone();
            translated[8 + 14 + 12] = 10;
            translated[8 + 14 + 16] = 10;
            bothSides.addAll(List.of(packet, new Stamped(packet.micros, translated)));
        }

        assertThat(Run.of("check", write("nat", bothSides)).out())
                .contains("copies-folded")
                .doesNotContain("without messages");
    }

    @Test
    void aFindingWithoutAMessageHasThePortsOfItsConnection() throws IOException {
        List<Stamped> lossy = new ArrayList<>(GAME);
        Stamped lost = GAME.stream()
                .skip(GAME.size() / 2)
                .filter(each -> each.bytes.length > 100)
                .findFirst()
                .orElseThrow();
        lossy.remove(lost);
        int port = Short.toUnsignedInt(ByteBuffer.wrap(lost.bytes).getShort(8 + 14 + 20));
        Path file = write("lossy", lossy);

        assertThat(Run.of("read", file, "-Y", "tcp.port == " + port).out()).contains("capture-gap");
        assertThat(Run.of("read", file, "-Y", "tcp.port == 9").out()).doesNotContain("capture-gap");
    }

    private static List<Stamped> seenBy(int player) {
        int server = GAME.get(0).address(1);
        int host = GAME.stream()
                .map(packet -> packet.address(0))
                .filter(address -> address != server)
                .distinct()
                .toList()
                .get(player);
        return GAME.stream()
                .filter(each -> each.address(0) == host || each.address(1) == host)
                .toList();
    }

    private static List<Stamped> shifted(List<Stamped> packets, int seconds) {
        return packets.stream()
                .map(each -> new Stamped(each.micros + seconds * 1_000_000L, each.bytes))
                .toList();
    }

    private static List<Stamped> joined(List<Stamped> first, List<Stamped> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static Path write(String name, List<Stamped> packets) throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
            out.write(header);
            for (Stamped packet : packets) {
                ByteBuffer time = ByteBuffer.allocate(8).order(order);
                out.write(time.putInt((int) (packet.micros / 1_000_000))
                        .putInt((int) (packet.micros % 1_000_000))
                        .array());
                out.write(packet.bytes);
            }
        }
        return folder.resolve(name);
    }

    private static Run check(Path... files) {
        return Run.of(Stream.concat(Stream.of("check", "--format", "json"), Stream.of(files))
                .toArray());
    }

    private static List<Object> verdicts(Run run) {
        JsonObject summary = JsonParser.parseString(run.out()).getAsJsonObject();
        List<String> faults = summary.getAsJsonArray("findings").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(finding -> !finding.get("severity").getAsString().equals("note"))
                .map(finding -> finding.get("code") + " " + finding.get("culprit") + " " + finding.get("count"))
                .toList();
        return List.of(summary.get("messages"), summary.get("signatures"), summary.get("games"), faults);
    }
}
