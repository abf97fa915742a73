package dgmtap.rtype;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.function.BiConsumer;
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
    private final BiConsumer<CheckedPacket, Finding> onWrongByteOrder;
    private Step step = Step.JOINED;
    private @Nullable CheckedPacket offer;
    private Transfer transfer = Transfer.NONE;
    private long sentByteCount;
    private boolean hasOffered;
    private boolean hasPlayed;
    /**
     * A finding about a game packet before START. Reassembly may be holding the START back, so this is reported only
     * when a later TCP packet shows that none came before.
     */
    private @Nullable Finding earlyGamePacket;

    private enum Step {
        JOINED,
        READY,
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

    /** {@code onWrongByteOrder} receives the note about a number that makes sense only in the other byte order. */
    StartCheck(BiConsumer<CheckedPacket, Finding> onWrongByteOrder) {
        this.onWrongByteOrder = onWrongByteOrder;
    }

    void check(CheckedPacket packet) {
        switch (packet.type()) {
            case JOIN_ACK -> {
                // The client may have sent READY right after JOIN, without waiting for this reply.
                step = step == Step.READY ? step : Step.JOINED;
                hasOffered = false;
                earlyGamePacket = null;
            }
            case READY -> step = step == Step.JOINED || step == Step.STARTED ? Step.READY : step;
            case PLAYER_INFO -> advance(packet, Step.READY, Step.INFORMED, "before the client said that it is ready");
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
            case GAME_OVER, LEVEL_OVER, LEAVE_GAME, DISCONNECT -> reportEarlyGamePacket(packet);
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

    /** Moves on to the step {@code reached}. Reports the packet if the step {@code needed} has not been reached yet. */
    private void advance(CheckedPacket packet, Step needed, Step reached, String when) {
        packet.reportOutOfStateIf(step.compareTo(needed) < 0, when);
        step = step.compareTo(reached) < 0 ? reached : step;
    }

    private void offer(CheckedPacket packet) {
        advance(packet, Step.INFORMED, Step.INFORMED, "before PLAYER_INFO");
        packet.reportOutOfStateIf(transfer == Transfer.WANTED, "before the end of the last file");
        offer = transfer == Transfer.OFFERED ? null : packet;
        transfer = Transfer.OFFERED;
        sentByteCount = 0;
        hasOffered = true;
    }

    private void replyToOffer(CheckedPacket packet) {
        packet.reportOutOfStateIf(!hasOffered, "without a file on offer");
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
                onWrongByteOrder.accept(packet, offer.byteOrderNote(PacketField.FILE_SIZE));
            } else {
                packet.exchange()
                        .report(packet.suspect(
                                        RtypeRules.FILE_SIZE,
                                        "",
                                        "ends " + Sanitiser.quote(offer.text(PacketField.FILE_NAME)) + " after "
                                                + Words.count(sentByteCount, "byte") + ", but its offer announced "
                                                + offer.number(PacketField.FILE_SIZE))
                                .comparing(offer.number(PacketField.FILE_SIZE), sentByteCount));
            }
        }
        transfer = Transfer.NONE;
        offer = null;
    }

    private void endFiles(CheckedPacket packet) {
        packet.reportOutOfStateIf(transfer == Transfer.WANTED, "before the end of the last file");
        advance(packet, Step.INFORMED, Step.FILES_ENDED, "before PLAYER_INFO");
        transfer = Transfer.NONE;
    }

    /** FILES_END is required only if a file was offered, since a server without files may omit it. */
    private void start(CheckedPacket packet) {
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
                && earlyGamePacket.place().moment().packet() < packet.exchange().packet()) {
            packet.exchange().report(earlyGamePacket);
        }
        earlyGamePacket = null;
    }
}
