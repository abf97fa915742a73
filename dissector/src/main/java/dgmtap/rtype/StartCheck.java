package dgmtap.rtype;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** From READY through PLAYER_INFO and the files to START. The order of later levels is left open, and not judged. */
final class StartCheck {
    private final BiConsumer<Exhibit, Finding> misread;
    private Step step = Step.JOINED;
    private @Nullable Exhibit offer;
    private Transfer transfer = Transfer.NONE;
    private long sentByteCount;
    private boolean hasOffered;
    private boolean hasPlayed;
    /** The START that would allow it may be held up in the capture, so it waits for a later packet on TCP. */
    private @Nullable Finding earlyPlay;

    private enum Step {
        JOINED,
        READY,
        INFORMED,
        FILES_ENDED,
        START_ASKED,
        STARTED
    }

    private enum Transfer {
        NONE,
        OFFERED,
        WANTED,
        /** The table's form of the answer says neither yes nor no. */
        UNCLEAR
    }

    /** {@code misread} takes the note about a number that fits only in the other byte order. */
    StartCheck(BiConsumer<Exhibit, Finding> misread) {
        this.misread = misread;
    }

    void take(Exhibit packet) {
        switch (packet.type()) {
            case JOIN_ACK -> {
                // A READY may have been sent on behind the JOIN.
                step = step == Step.READY ? step : Step.JOINED;
                hasOffered = false;
                earlyPlay = null;
            }
            case READY -> step = step == Step.JOINED || step == Step.STARTED ? Step.READY : step;
            case PLAYER_INFO -> reach(packet, Step.READY, Step.INFORMED, "before the client said that it is ready");
            case FILE_OFFER -> offer(packet);
            case FILE_WANTED, FILE_PRESENT, FILE_ANSWER -> answer(packet);
            case FILE_DATA -> {
                packet.objectIf(transfer.compareTo(Transfer.WANTED) < 0, "without the client having asked for a file");
                offer = transfer.compareTo(Transfer.WANTED) < 0 ? null : offer;
                transfer = Transfer.WANTED;
                sentByteCount += packet.exchange().fields().bytes("data").size();
            }
            case FILE_END -> endFile(packet);
            case FILES_END -> endFiles(packet);
            case START -> start(packet);
            case GAME_OVER, LEVEL_OVER, LEAVE_GAME, DISCONNECT -> reportEarlyPlay(packet);
            case START_ACK -> {
                reach(packet, Step.START_ASKED, Step.STARTED, "before the client's START");
                hasPlayed = true;
                earlyPlay = null;
            }
            default -> {
                // A datagram of an earlier game may trail behind the packets that prepare the next.
                if (packet.type().isDatagram() && !hasPlayed && earlyPlay == null) {
                    earlyPlay = packet.suspect(CommonRules.OUT_OF_STATE, "", "comes before the client's START");
                }
            }
        }
    }

    private void reach(Exhibit packet, Step needed, Step reached, String otherwise) {
        packet.objectIf(step.compareTo(needed) < 0, otherwise);
        step = step.compareTo(reached) < 0 ? reached : step;
    }

    private void offer(Exhibit packet) {
        reach(packet, Step.INFORMED, Step.INFORMED, "before PLAYER_INFO");
        packet.objectIf(transfer == Transfer.WANTED, "before the end of the last file");
        offer = transfer == Transfer.OFFERED ? null : packet;
        transfer = Transfer.OFFERED;
        sentByteCount = 0;
        hasOffered = true;
    }

    private void answer(Exhibit packet) {
        packet.objectIf(!hasOffered, "without a file on offer");
        transfer = switch (packet.type()) {
            case FILE_WANTED -> Transfer.WANTED;
            case FILE_ANSWER -> Transfer.UNCLEAR;
            default -> transfer == Transfer.WANTED ? transfer : Transfer.NONE;
        };
    }

    private void endFile(Exhibit packet) {
        boolean isEmptyFile = offer != null && offer.number(Part.FILE_SIZE) == 0;
        if (transfer == Transfer.NONE || (transfer == Transfer.UNCLEAR && !isEmptyFile)) {
            packet.accuse(RtypeRules.TABLE_FORM, "transaction", "ends no file, so it is the table's form of FILES_END");
            endFiles(packet);
            return;
        }
        if (offer != null && packet.exchange().isTracked() && offer.number(Part.FILE_SIZE) != sentByteCount) {
            if (offer.swapped(Part.FILE_SIZE) == sentByteCount) {
                misread.accept(packet, offer.suspectOrder(Part.FILE_SIZE));
            } else {
                packet.exchange()
                        .report(packet.suspect(
                                        RtypeRules.FILE_SIZE,
                                        "",
                                        "ends " + Sanitiser.quote(offer.text(Part.FILE_NAME)) + " after "
                                                + Words.count(sentByteCount, "byte") + ", but its offer announced "
                                                + offer.number(Part.FILE_SIZE))
                                .comparing(offer.number(Part.FILE_SIZE), sentByteCount));
            }
        }
        transfer = Transfer.NONE;
        offer = null;
    }

    private void endFiles(Exhibit packet) {
        packet.objectIf(transfer == Transfer.WANTED, "before the end of the last file");
        reach(packet, Step.INFORMED, Step.FILES_ENDED, "before PLAYER_INFO");
        transfer = Transfer.NONE;
    }

    /** A server that has no files may not say so. */
    private void start(Exhibit packet) {
        reach(
                packet,
                hasOffered ? Step.FILES_ENDED : Step.INFORMED,
                Step.START_ASKED,
                hasOffered ? "before FILES_END" : "before PLAYER_INFO");
        reportEarlyPlay(packet);
    }

    private void reportEarlyPlay(Exhibit packet) {
        hasPlayed = true;
        if (earlyPlay != null
                && packet.exchange().isTracked()
                && earlyPlay.place().moment().packet() < packet.exchange().packet()) {
            packet.exchange().report(earlyPlay);
        }
        earlyPlay = null;
    }
}
