package dgmtap.cited;

import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Severity;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The messages that the findings of a summary point at: each finding's own, and its evidence. They are collected while
 * the input is read, so a pipe and a trace work like a file. Memory is bounded, and so a message may be missing.
 *
 * <p>An analysis fills it, and a report then calls {@link #at}. It is not thread-safe.
 */
public final class CitedMessages {
    private static final long MAX_RECENT_BYTES = 4 << 20;
    private static final long MAX_CITED_BYTES = 4 << 20;
    /** The most messages that errors may cite. Warnings and notes stop at half of this and of the bytes. */
    private static final int MAX_CITED = 2000;

    private final List<Protocol> protocols;
    /** By message index. The value is null for a message that has not come, or was forgotten before it was cited. */
    private final Map<Long, @Nullable StoredMessage> cited = new HashMap<>();

    private RecentMessages recent = new RecentMessages(MAX_RECENT_BYTES);
    private long citedByteCount;
    private @Nullable Neighbours neighbours;

    /** Creates an empty collection, whose messages these protocols will decode. */
    public CitedMessages(List<Protocol> protocols) {
        this.protocols = List.copyOf(protocols);
    }

    /** Also keeps the messages {@link #around} each finding. Call it before the first message. */
    public void keepNeighbours() {
        neighbours = new Neighbours();
    }

    /** Takes every message of the run, after {@link #cite} has been called for the findings that it carries. */
    public void add(Message message) {
        if (neighbours != null) {
            neighbours.add(message);
        }
        if (!cited.isEmpty() && cited.containsKey(message.index())) {
            keep(StoredMessage.of(message));
        } else {
            recent.add(message);
        }
    }

    /** Keeps the messages that a finding points at, whether they have come already or are still to come. */
    public void cite(Finding finding) {
        int share = finding.severity() == Severity.ERROR ? 1 : 2;
        if (cited.size() < MAX_CITED / share && citedByteCount < MAX_CITED_BYTES / share) {
            cite(finding.place());
            finding.evidence().forEach(evidence -> cite(evidence.place()));
        }
        Long connection = finding.place().connection();
        if (neighbours != null && connection != null && neighbours.wants(finding)) {
            List<StoredMessage> known = Stream.concat(
                            recent.all(), cited.values().stream().filter(Objects::nonNull))
                    .filter(stored -> stored.frame().connection().number() == connection)
                    .toList();
            neighbours.collect(finding.place(), connection, known);
        }
    }

    private void cite(Place place) {
        Long index = place.messageIndex();
        if (index != null && !cited.containsKey(index)) {
            cited.put(index, null);
            StoredMessage stored = recent.find(index);
            if (stored != null) {
                keep(stored);
            }
        }
    }

    private void keep(StoredMessage stored) {
        long weight = StoredMessage.weightOf(stored.frame());
        if (citedByteCount + weight <= MAX_CITED_BYTES) {
            citedByteCount += weight;
            cited.put(stored.frame().number(), stored);
        }
    }

    /** Forgets everything, before the same input is read again. */
    public void clear() {
        cited.clear();
        citedByteCount = 0;
        neighbours = neighbours == null ? null : new Neighbours();
        recent = new RecentMessages(MAX_RECENT_BYTES);
    }

    /**
     * Returns the message at the place of a finding or of its evidence. It is decoded from its frame alone, so it has
     * no verdicts or decrypted fields, and no findings but {@code malformed}.
     * Empty if the place is not a message, or the message was not kept.
     */
    public Optional<Message> at(Place place) {
        return decode(cited.get(place.messageIndex()));
    }

    /** Returns the nearest kept messages on the connection of a finding's place, in order, without its own message. */
    public List<Message> around(Place place) {
        return neighbours == null
                ? List.of()
                : neighbours.at(place).stream()
                        .flatMap(stored -> decode(stored).stream())
                        .toList();
    }

    private Optional<Message> decode(@Nullable StoredMessage stored) {
        return stored == null
                ? Optional.empty()
                : protocols.stream()
                        .filter(protocol -> protocol.names().contains(stored.protocol()))
                        .findFirst()
                        .map(stored::decode);
    }
}
