package dgmtap.fuzz;

import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureReader;
import dgmtap.capture.Packet;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Revision;
import dgmtap.filter.Completion;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.input.UnreadableInputException;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.proxy.fault.BadRuleException;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.reference.dominate.DominatePrograms;
import dgmtap.reference.rtype.RtypePrograms;
import dgmtap.stream.Moment;
import dgmtap.trace.InvalidTraceException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * The kinds of input that are fuzzed. An input may be rejected with one of the exceptions that are reported to users.
 * Any other exception is a bug.
 */
public enum FuzzTarget {
    CAPTURE,
    /** A link type in two bytes, and then one packet. */
    PACKET,
    COMPRESSED,
    TRACE,
    DGMT,
    DOMINATE,
    RTYPE,
    FILTER,
    FAULT,
    KSY,
    KEY;

    private static FuzzTarget chosen = CAPTURE;

    /** Called once by Jazzer, with the target's name and the folder into which the seed inputs are written. */
    public static void fuzzerInitialize(String[] args) throws IOException {
        chosen = valueOf(args[0].toUpperCase(Locale.ROOT));
        for (Bytes seed : chosen.seeds()) {
            Files.write(Path.of(args[1], seed.sha1().hex()), seed.toArray());
        }
    }

    /** Called by Jazzer for each input. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        chosen.accepts(Bytes.wrap(input));
    }

    List<Bytes> seeds() throws IOException {
        return switch (this) {
            case CAPTURE -> Seeds.captures();
            case PACKET -> PacketSeeds.packets();
            case COMPRESSED -> Seeds.compressedCaptures();
            case TRACE -> Seeds.traces();
            case DGMT -> Seeds.dgmtScripts();
            case DOMINATE -> List.of(Seeds.script(new DominatePrograms()));
            case RTYPE -> List.of(Seeds.script(new RtypePrograms(ByteOrder.BIG_ENDIAN)));
            case FILTER -> Seeds.FILTERS;
            case FAULT -> Seeds.FAULTS;
            case KSY -> DescriptionFuzzing.seeds();
            case KEY -> Seeds.keys();
        };
    }

    /** Processes an input. Returns false if it is properly rejected, and throws if it reveals a bug. */
    boolean accepts(Bytes input) throws IOException {
        try {
            switch (this) {
                case CAPTURE, COMPRESSED, TRACE -> read(input);
                case PACKET -> decode(input);
                case DGMT, DOMINATE, RTYPE -> play(input);
                case FILTER -> filter(input.text());
                case FAULT -> applyFaultRule(FaultRule.parse(input.text(), CheckedAnalysis.PROTOCOLS));
                case KSY -> DescriptionFuzzing.parse(input);
                case KEY -> decrypt(ServerKey.parse(input));
            }
            return true;
        } catch (UnreadableInputException
                | InvalidTraceException
                | DescriptionException
                | FilterException
                | BadRuleException
                | UnusableKeyException refused) {
            return false;
        }
    }

    private void read(Bytes file) throws IOException {
        CheckedAnalysis checked = new CheckedAnalysis();
        Summary summary = CheckedAnalysis.summaryOf(file, checked.analysis);
        if (CaptureReader.recognises(file)) {
            checked.finishAndCompareWithTrace(summary);
        } else {
            checked.finish(summary);
        }
    }

    /** Decodes the packet twice, so that the code for repeats runs too. */
    private static void decode(Bytes input) {
        if (input.size() >= 2) {
            CheckedAnalysis checked = new CheckedAnalysis();
            PacketFeed feed = new PacketFeed(checked.analysis);
            feed.accept(new Packet(new Moment(0, 1), input.u16(0), input.from(2), 0));
            feed.accept(new Packet(new Moment(0, 2), input.u16(0), input.from(2), input.size() % 3));
            checked.finish(feed.finish());
        }
    }

    private static void play(Bytes script) throws IOException {
        CheckedAnalysis checked = new CheckedAnalysis();
        checked.finishAndCompareWithTrace(Seeds.feed(script, checked));
    }

    private static void filter(String text) throws FilterException {
        Completion.of(text, CheckedAnalysis.PROTOCOLS).commonStart();
        Seeds.messages().forEach(Filter.parse(text, CheckedAnalysis.PROTOCOLS)::matches);
    }

    private static void applyFaultRule(FaultRule rule) {
        Seeds.messages().forEach(message -> FaultRule.choose(List.of(rule), message));
    }

    private static void decrypt(ServerKey key) {
        Bytes ciphertext = Bytes.utf8("no ciphertext ".repeat(4));
        key.decrypt(ciphertext);
        key.findSlip(ciphertext);
        key.publicKey(Revision.V1_1_0_1);
    }
}
