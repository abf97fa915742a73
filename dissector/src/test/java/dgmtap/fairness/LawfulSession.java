package dgmtap.fairness;

import dgmtap.analysis.PacketFeed;
import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureReader;
import dgmtap.capture.Packet;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.Revision;
import dgmtap.packet.PacketEncoder;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedSession;
import dgmtap.simple.TrafficScript;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** A scripted session in which everybody follows the specification. {@link FairnessTest} lists them. */
public final class LawfulSession {
    private final String name;
    private final Supplier<Recording> script;
    private final Set<VariationKind> kinds;

    /**
     * The packets of a session, and two ways to analyse them.
     *
     * @param usualAnalysis is used for most variations
     * @param rareAnalysis is used for the session itself, and for a few of its variations
     */
    record Recording(
            List<Packet> packets,
            Function<List<Packet>, AnalysisResults> usualAnalysis,
            Function<List<Packet>, AnalysisResults> rareAnalysis) {}

    private LawfulSession(String name, Supplier<Recording> script, Set<VariationKind> kinds) {
        this.name = name;
        this.script = script;
        this.kinds = kinds;
    }

    /** Returns a DGMT session in the latest revision. */
    public static LawfulSession dgmt(String name, Consumer<ScriptedSession> script) {
        return dgmt(name, Revision.LATEST, script);
    }

    /** Returns a DGMT session. Its script is given an empty session. */
    public static LawfulSession dgmt(String name, Revision revision, Consumer<ScriptedSession> script) {
        return dgmt(name + " in " + revision, () -> {
            ScriptedSession session = new ScriptedSession(revision);
            script.accept(session);
            return session;
        });
    }

    /** Returns a DGMT session whose script makes its own session. Signatures are slow, so most variations skip them. */
    public static LawfulSession dgmt(String name, Supplier<ScriptedSession> script) {
        return of("DGMT: " + name, () -> {
            ScriptedSession session = script.get();
            DgmtOptions full = session.options;
            DgmtOptions quick = new DgmtOptions(false, full.revision(), full.penaltyRules(), null);
            return new Recording(
                    session.segments.stream().map(PacketEncoder::encode).toList(),
                    packets -> analyse(packets, List.of(new DgmtProtocol(quick))),
                    packets -> analyse(packets, List.of(new DgmtProtocol(full))));
        });
    }

    /**
     * Returns a session of Dominate or R-Type. Most variations name the protocol for the server's port, since a
     * connection whose start is missing may not be recognised otherwise.
     */
    public static LawfulSession simple(String name, Protocol protocol, Consumer<TrafficScript> script) {
        return of(protocol.names().get(0) + ": " + name, () -> {
            TrafficScript traffic = new TrafficScript();
            script.accept(traffic);
            TrafficScript byPort = new TrafficScript();
            byPort.protocols = List.of(protocol);
            byPort.protocolsByPort = Map.of(Port.tcp(TrafficScript.SERVER.port()), protocol);
            return new Recording(traffic.packets, byPort::run, traffic::run);
        });
    }

    /** Returns the session in a file of {@code captures/}, which the reference programs played. */
    static LawfulSession sample(String file) {
        return of("the sample " + file, () -> {
            DgmtOptions quick = new DgmtOptions(false, null, DgmtOptions.DEFAULTS.penaltyRules(), null);
            return new Recording(
                    read(Path.of(System.getProperty("dgmtap.root"), "captures", file)),
                    packets -> analyse(packets, BuiltInProtocols.create(quick, ByteOrder.BIG_ENDIAN)),
                    packets -> analyse(packets, BuiltInProtocols.withDefaults()));
        });
    }

    /** Returns the session without stalls, for one that already uses up most of a time limit. */
    public LawfulSession nearATimeLimit() {
        return new LawfulSession(name, script, EnumSet.complementOf(EnumSet.of(VariationKind.STALL)));
    }

    /** Returns the session with the full analysis for every variation, for one that is about signatures. */
    public LawfulSession verifyingAlways() {
        return new LawfulSession(
                name,
                () -> {
                    Recording recording = script.get();
                    return new Recording(recording.packets(), recording.rareAnalysis(), recording.rareAnalysis());
                },
                kinds);
    }

    Recording record() {
        return script.get();
    }

    Set<VariationKind> kinds() {
        return kinds;
    }

    @Override
    public String toString() {
        return name;
    }

    private static LawfulSession of(String name, Supplier<Recording> script) {
        return new LawfulSession(name, script, EnumSet.allOf(VariationKind.class));
    }

    private static List<Packet> read(Path file) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            CaptureReader reader = CaptureReader.open(Bytes.wrap(bytes), new ByteArrayInputStream(bytes));
            List<Packet> packets = new ArrayList<>();
            for (Packet packet = reader.next(); packet != null; packet = reader.next()) {
                packets.add(packet);
            }
            return packets;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static AnalysisResults analyse(List<Packet> packets, List<Protocol> protocols) {
        return AnalysisResults.of(protocols, Map.of(), analysis -> {
            PacketFeed feed = new PacketFeed(analysis);
            packets.forEach(feed::accept);
            return feed.finish();
        });
    }
}
