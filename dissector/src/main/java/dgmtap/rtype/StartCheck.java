package dgmtap.rtype;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.simple.Exchange;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks the order of the packets that start a game, and the sizes of the files. The specification leaves the order for
 * later levels open, so that is not checked.
 *
 * <pre>
 * READY, PLAYER_INFO, { FILE_OFFER, FILE_PRESENT | FILE_WANTED { FILE_DATA } FILE_END }, FILES_END, START, START_ACK
 * </pre>
 */
final class StartCheck {
    /** The specification gives no timeouts. This one leaves a client time to load its files. */
    private static final Duration CLIENT_TIMEOUT = Duration.ofSeconds(60);

    private static final Duration FILE_TIMEOUT = Duration.ofSeconds(10);

    private final Player player;
    private final BiConsumer<CheckedPacket, CheckedPacket> onSwappedSize;
    private Step step = Step.JOINED;
    private @Nullable CheckedPacket offer;
    private Transfer transfer = Transfer.NONE;
    private long sentByteCount;
    private int unansweredOfferCount;
    private boolean hasOffered;

    /** Whether the server has sent a PLAYER_INFO for this game, even if only about other players. */
    private boolean hasAnyInfo;

    /** Whether the last game has ended, so that a PLAYER_INFO begins a new one in the same room. */
    private boolean isGameOver;

    private boolean hasPlayed;
    /**
     * A finding about a game packet before START. Reassembly may be holding the START back, so this is reported only
     * when a later TCP packet shows that none came before.
     */
    private @Nullable Finding earlyGamePacket;

    private enum Step {
        JOINED,
        INFORMED,
        FILES_ENDED,
        START_REQUESTED,
        STARTED
    }

    private enum Transfer {
        NONE,
        OFFERED,
        WANTED,
        /** The client replied with FILE_ANSWER, which does not say whether it wants the file. */
        UNCLEAR
    }

    /** {@code onSwappedSize} receives a FILE_END and its offer, if the size is right only in the other byte order. */
    StartCheck(Player player, BiConsumer<CheckedPacket, CheckedPacket> onSwappedSize) {
        this.player = player;
        this.onSwappedSize = onSwappedSize;
    }

    void check(CheckedPacket packet) {
        pairReplies(packet);
        switch (packet.type()) {
            case JOIN_ACK, LEAVE_ACK -> reset();
            case PLAYER_INFO -> inform(packet);
            case FILE_OFFER -> offer(packet);
            case FILE_WANTED, FILE_PRESENT, FILE_ANSWER -> replyToOffer(packet);
            case FILE_DATA -> {
                packet.reportOutOfStateIf(
                        transfer.compareTo(Transfer.WANTED) < 0, "without the client having asked for a file");
                offer = transfer.compareTo(Transfer.WANTED) < 0 ? null : offer;
                transfer = Transfer.WANTED;
                sentByteCount += packet.exchange().fields().bytes("data").size();
            }
            case FILE_END -> endFile(packet);
            case FILES_END -> endFiles(packet);
            case START -> start(packet);
            case GAME_OVER, LEVEL_OVER -> {
                packet.reportOutOfStateIf(!hasPlayed && earlyGamePacket == null, "before any game has started");
                isGameOver |= packet.type() == PacketType.GAME_OVER;
                reportEarlyGamePacket(packet);
            }
            case LEAVE_GAME, DISCONNECT -> reportEarlyGamePacket(packet);
            case START_ACK -> {
                advance(packet, Step.START_REQUESTED, Step.STARTED, "before the client's START");
                hasPlayed = true;
                earlyGamePacket = null;
            }
            default -> {
                // Only the first game is checked: a late datagram of one game may arrive while the next is prepared.
                if (packet.type().isDatagram() && !hasPlayed && earlyGamePacket == null) {
                    earlyGamePacket = packet.suspect(CommonRules.OUT_OF_STATE, "", "comes before the client's START");
                }
            }
        }
    }

    /** The server answers START only when all players have sent theirs, so that reply has no time limit. */
    private void pairReplies(CheckedPacket packet) {
        Exchange message = packet.exchange();
        boolean isFirstLevel = step.compareTo(Step.START_REQUESTED) < 0;
        switch (packet.type()) {
            case FILE_OFFER, FILES_END -> {
                if (isFirstLevel && player.stage() == Player.Stage.PREPARING && !player.requests.mayChangeRoom()) {
                    message.awaitAnswer(CLIENT_TIMEOUT);
                }
                message.answers("FILE_WANTED");
            }
            case FILE_WANTED, FILE_PRESENT, FILE_ANSWER -> {
                if (message.answers("FILE_OFFER") && packet.type() == PacketType.FILE_WANTED) {
                    message.awaitAnswer(FILE_TIMEOUT);
                }
            }
            case FILE_DATA, FILE_END, ERROR -> message.answers("FILE_WANTED");
            case START -> message.answers("FILES_END");
            case LEAVE, LEAVE_GAME, DISCONNECT -> {
                // A client that gives up owes no further replies.
                message.answers("FILE_OFFER");
                message.answers("FILES_END");
            }
            default -> {}
        }
    }

    void conclude(Consumer<Finding> report) {
        if (earlyGamePacket != null) {
            report.accept(earlyGamePacket);
        }
    }

    private void reset() {
        step = Step.JOINED;
        transfer = Transfer.NONE;
        offer = null;
        hasOffered = false;
        hasAnyInfo = false;
        isGameOver = false;
        earlyGamePacket = null;
    }

    private void inform(CheckedPacket info) {
        if (isGameOver) {
            reset();
        }
        hasAnyInfo = true;
        if (step == Step.JOINED && player.isSubjectOf(info)) {
            step = Step.INFORMED;
        }
    }

    private String beforeInfo() {
        return hasAnyInfo ? "before a PLAYER_INFO with the client's own login" : "before PLAYER_INFO";
    }

    /** Moves on to the step {@code reached}. Reports the packet if the step {@code needed} has not been reached yet. */
    private void advance(CheckedPacket packet, Step needed, Step reached, String when) {
        packet.reportOutOfStateIf(step.compareTo(needed) < 0, when);
        step = step.compareTo(reached) < 0 ? reached : step;
    }

    private void offer(CheckedPacket packet) {
        advance(packet, Step.INFORMED, Step.INFORMED, beforeInfo());
        packet.reportOutOfStateIf(
                transfer == Transfer.WANTED, "before the end of the last file", packet.earlier(PacketType.FILE_OFFER));
        offer = transfer == Transfer.OFFERED ? null : packet;
        transfer = Transfer.OFFERED;
        sentByteCount = 0;
        hasOffered = true;
        unansweredOfferCount++;
    }

    private void replyToOffer(CheckedPacket packet) {
        packet.reportOutOfStateIf(unansweredOfferCount == 0, "without a file on offer");
        unansweredOfferCount = Math.max(0, unansweredOfferCount - 1);
        transfer = switch (packet.type()) {
            case FILE_WANTED -> Transfer.WANTED;
            case FILE_ANSWER -> Transfer.UNCLEAR;
            default -> transfer == Transfer.WANTED ? transfer : Transfer.NONE;
        };
    }

    private void endFile(CheckedPacket packet) {
        boolean isEmptyFile = offer != null && offer.number(PacketField.FILE_SIZE) == 0;
        if (transfer == Transfer.NONE || (transfer == Transfer.UNCLEAR && !isEmptyFile)) {
            packet.accuse(RtypeRules.TABLE_FORM, "transaction", "ends no file, so it is the table's form of FILES_END");
            endFiles(packet);
            return;
        }
        if (offer != null && packet.exchange().isTracked() && offer.number(PacketField.FILE_SIZE) != sentByteCount) {
            if (offer.swapped(PacketField.FILE_SIZE) == sentByteCount) {
                onSwappedSize.accept(packet, offer);
            } else {
                packet.exchange()
                        .report(packet.suspect(
                                        RtypeRules.FILE_SIZE,
                                        "",
                                        "ends " + Sanitiser.quote(offer.text(PacketField.FILE_NAME)) + " after "
                                                + Words.count(sentByteCount, "byte") + ", but its offer announced "
                                                + offer.number(PacketField.FILE_SIZE))
                                .comparing(offer.number(PacketField.FILE_SIZE), sentByteCount)
                                .citing(offer.asEvidence("the offer", PacketField.FILE_SIZE)));
            }
        }
        transfer = Transfer.NONE;
        offer = null;
    }

    private void endFiles(CheckedPacket packet) {
        packet.reportOutOfStateIf(
                transfer == Transfer.WANTED, "before the end of the last file", packet.earlier(PacketType.FILE_OFFER));
        advance(packet, Step.INFORMED, Step.FILES_ENDED, beforeInfo());
        transfer = Transfer.NONE;
    }

    /** FILES_END is required only if a file was offered, since a server without files may omit it. */
    private void start(CheckedPacket packet) {
        if (step == Step.JOINED && hasAnyInfo) {
            // The client may have taken a PLAYER_INFO with a wrong login for its own.
            step = Step.INFORMED;
        }
        advance(
                packet,
                hasOffered ? Step.FILES_ENDED : Step.INFORMED,
                Step.START_REQUESTED,
                hasOffered ? "before FILES_END" : "before PLAYER_INFO");
        reportEarlyGamePacket(packet);
    }

    private void reportEarlyGamePacket(CheckedPacket packet) {
        hasPlayed = true;
        if (earlyGamePacket != null
                && packet.exchange().isTracked()
                && earlyGamePacket.place().moment().position()
                        < packet.exchange().moment().position()) {
            packet.exchange().report(earlyGamePacket);
        }
        earlyGamePacket = null;
    }
}
