package dgmtap.analysis;

import dgmtap.finding.CommonRules;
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
 * The totals and findings of one run. Its lists have size limits.
 *
 * @param protocols the number of messages for each protocol name
 * @param types the number of messages for each message type
 * @param conversationCount how many connections carried messages
 * @param conversations the first of those connections
 * @param findings the most serious first
 * @param omittedGames how many games did not fit into {@code games}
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

    /** The size of the input. {@code tcpBytes} counts all connections' payload after reassembly, so each byte once. */
    public record Traffic(long packets, long tcpConnections, long tcpBytes) {}

    /** One connection that carried messages, with the latest names of its two ends. */
    public record Conversation(
            long connection, String protocol, String revision, String initiator, String acceptor, long messages) {}

    /** The findings that share a code, a culprit and a topic. */
    public record FindingGroup(Finding first, long count) {}

    public long signatureCount(SignatureVerdict verdict) {
        return signatures.getOrDefault(verdict, 0L);
    }

    /** Returns the signature counts by the names that output uses, in the order of {@link SignatureVerdict}. */
    public Map<String, Long> signaturesByVerdict() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (SignatureVerdict verdict : SignatureVerdict.values()) {
            counts.put(Words.label(verdict), signatureCount(verdict));
        }
        return counts;
    }

    /** Whether any finding is at least as serious as {@code threshold}. */
    public boolean hasFinding(Severity threshold) {
        return findings.stream().anyMatch(group -> group.first.severity().isAtLeast(threshold));
    }

    /** Returns the explanation to show the user when the run found no messages. */
    public String whyNoMessages() {
        return findings.stream()
                .map(FindingGroup::first)
                .filter(finding -> finding.code().equals(CommonRules.NOTHING_CHECKED.code()))
                .map(Finding::message)
                .findFirst()
                .orElse(
                        findings.isEmpty()
                                ? "no messages"
                                : "no messages: " + findings.get(0).first().message());
    }
}
