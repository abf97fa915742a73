package dgmtap.analysis;

import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * What a run found, in bounded space.
 *
 * @param conversations the first of the connections that carried messages
 * @param findings worst first
 * @param omittedGames games beyond those that are kept
 */
public record Summary(
        Traffic traffic,
        long messages,
        SortedMap<String, Long> protocols,
        SortedMap<String, Long> types,
        Map<SignatureVerdict, Long> signatures,
        HashCounts hashes,
        long conversationCount,
        List<Conversation> conversations,
        List<FindingGroup> findings,
        List<GameResult> games,
        long omittedGames) {

    /** What the source held. Its TCP bytes are those of all connections after reassembly, each byte once. */
    public record Traffic(long packets, long tcpConnections, long tcpBytes) {}

    /** One connection, with the names that its two ends had last. */
    public record Conversation(
            long connection, String protocol, String revision, String initiator, String acceptor, long messages) {}

    /** Findings of one code, culprit and topic. */
    public record FindingGroup(Finding first, long count) {}

    public long signatureCount(SignatureVerdict verdict) {
        return signatures.getOrDefault(verdict, 0L);
    }

    /** Under the names that users see, in order. */
    public Map<String, Long> signaturesByVerdict() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (SignatureVerdict verdict : SignatureVerdict.values()) {
            counts.put(Words.label(verdict), signatureCount(verdict));
        }
        return counts;
    }

    public boolean hasFinding(Severity threshold) {
        return findings.stream().anyMatch(group -> group.first.severity().isAtLeast(threshold));
    }

    public String whyNoMessages() {
        if (!findings.isEmpty() && findings.get(0).first().severity() != Severity.NOTE) {
            return "no messages: " + findings.get(0).first().message();
        }
        long connections = traffic.tcpConnections();
        return connections == 0
                ? "no messages: there is no TCP traffic. Did it take another interface or port?"
                : "no messages: no known protocol was recognised on its " + Words.count(connections, "TCP connection")
                        + "; --decode-as names one";
    }
}
