package dgmtap.dgmt.slip;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Endpoint;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Repairs the frames of one analysis. It remembers each sender's slips, and goes on decoding that sender with them. */
public final class SlipHistory {
    private static final int MAX_SENDERS = 4096;
    private static final int MAX_LOBBY_IDS = 1024;
    private static final int MAX_SLIPS_PER_SENDER = 4;
    private static final int MAX_SEARCHES_PER_SENDER = 32;
    private static final int MAX_SEARCHES = 1000;
    private static final int MAX_SEARCHED_BYTES = 4096;
    private static final int MIN_SIGNATURE_BYTES = 32;

    private final LruMap<Endpoint, Sender> senders = new LruMap<>(LruMap.Order.ACCESS, MAX_SENDERS);
    /** The latest lobby IDs in frames that decoded exactly, as a set. */
    private final LruMap<Long, Boolean> lobbyIds = new LruMap<>(LruMap.Order.ACCESS, MAX_LOBBY_IDS);

    private int searchCount;

    private static final class Sender {
        private final List<Attempt> slips = new ArrayList<>(0);
        private final Set<String> reportedTopics = new HashSet<>();
        private final Set<MessageType> typesWithExchange = EnumSet.noneOf(MessageType.class);
        private int searchCount;
    }

    /** Takes a frame that decoded exactly, for the facts that can tell two readings of a later one apart. */
    public void learn(Decoded exact) {
        if (exact.message() instanceof ClientMessage.JoinLobby join) {
            lobbyIds.put(join.lobbyId(), true);
        } else if (exact.message() instanceof ServerMessage.LobbyCreation creation && !creation.isRefusal()) {
            lobbyIds.put(creation.lobbyId(), true);
        }
    }

    /**
     * Works out what the sender of a frame meant.
     *
     * @param sent the frame as it was decoded, which did not fit exactly
     * @param isSpecified false if the sender's revision has no specification, so that only the header is judged
     */
    public Repair repair(FrameEvent event, Decoded sent, boolean isSpecified) {
        Repair framed = HeaderRepair.of(sent);
        if (!isSpecified || !isWorthSearching(framed.decoded())) {
            return framed;
        }
        Sender sender = senders.computeIfAbsent(event.source(), any -> new Sender());
        MessageType.Sender role = roleOf(event, sent.channel());
        SlipSearch search = new SlipSearch(framed, role, lobbyIds::containsKey);
        Repair known = framed;
        for (Attempt slip : sender.slips) {
            Repair alone = search.apply(slip);
            if (alone != null && search.explains(alone)) {
                return alone;
            }
            Repair combined =
                    known.equals(framed) ? alone : new SlipSearch(known, role, lobbyIds::containsKey).apply(slip);
            if (combined != null && search.explains(combined)) {
                return combined;
            }
            known = combined == null ? known : combined;
        }
        if (sender.searchCount >= MAX_SEARCHES_PER_SENDER || searchCount >= MAX_SEARCHES) {
            return framed;
        }
        sender.searchCount++;
        searchCount++;
        SlipSearch.Result found = search.run(FieldSlip.Kind.UNLIKELY);
        if (!isCertain(found) && !known.equals(framed)) {
            // The frame may have a new slip on top of the known ones.
            SlipSearch.Result onTop = new SlipSearch(known, role, lobbyIds::containsKey).run(FieldSlip.Kind.EXCHANGE);
            found = isCertain(onTop) ? onTop : found;
        }
        if (found != null) {
            remember(sender, found);
        }
        return found == null ? framed : found.repair();
    }

    /** Repairs a frame without any history, as when a stored message is shown. Only certain slips are tried. */
    public static Repair repairAlone(FrameEvent event, Decoded sent, boolean isSpecified) {
        Repair framed = HeaderRepair.of(sent);
        SlipSearch.Result found = isSpecified && isWorthSearching(framed.decoded())
                ? new SlipSearch(framed, roleOf(event, sent.channel()), id -> false).run(FieldSlip.Kind.EXCHANGE)
                : null;
        return found == null ? framed : found.repair();
    }

    private static boolean isCertain(SlipSearch.@Nullable Result found) {
        return found != null && found.repair().possibleCauses().isEmpty();
    }

    private static void remember(Sender sender, SlipSearch.Result found) {
        Attempt attempt = found.attempt();
        MessageType type = found.repair().decoded().type();
        if (attempt != null && type != null && attempt.slip().kind() == FieldSlip.Kind.EXCHANGE) {
            sender.typesWithExchange.add(type);
        }
        if (attempt != null && isCertain(found) && sender.slips.size() < MAX_SLIPS_PER_SENDER) {
            sender.slips.add(attempt);
        }
    }

    /** Whether the sender has exchanged two fields in this type of message. Such a message can decode, and mislead. */
    public boolean mayHaveExchangedFields(FrameEvent event, MessageType type) {
        Sender sender = senders.isEmpty() ? null : senders.get(event.source());
        return sender != null && sender.typesWithExchange.contains(type);
    }

    /** Returns whether this is the first time that the event's sender shows the slip with this topic. */
    public boolean isNew(FrameEvent event, String topic) {
        return senders.computeIfAbsent(event.source(), any -> new Sender())
                .reportedTopics
                .add(topic);
    }

    /**
     * Whether the bytes after a signed message are another size and signature, which is a fault with its own finding.
     */
    public static boolean hasSecondSignature(Decoded decoded) {
        Bytes extra = decoded.frame().from(decoded.end());
        return decoded.message() instanceof PeerMessage.Signed signed
                && signed.signature().size() >= MIN_SIGNATURE_BYTES
                && extra.size() > 2
                && extra.u16(0) <= extra.size() - 2
                && extra.u16(0) >= MIN_SIGNATURE_BYTES;
    }

    private static boolean isWorthSearching(Decoded decoded) {
        return (decoded.message() == null || decoded.end() < decoded.frame().size())
                && decoded.frame().size() <= MAX_SEARCHED_BYTES
                && !hasSecondSignature(decoded);
    }

    private static MessageType.Sender roleOf(FrameEvent event, Channel channel) {
        if (channel == Channel.PEER) {
            return MessageType.Sender.PEER;
        }
        return event.connection().openingSeen()
                ? event.sender().pick(MessageType.Sender.CLIENT, MessageType.Sender.SERVER)
                : MessageType.Sender.ANYONE;
    }
}
