package dgmtap.described;

import dgmtap.described.framing.DescribedFraming;
import dgmtap.described.message.DecodedMessage;
import dgmtap.described.message.Decoder;
import dgmtap.described.message.Violation;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Message;
import dgmtap.reply.Pairs;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Inspects one connection or UDP flow of a described protocol. It decides who is to blame for what is wrong with a
 * frame: nobody if the description failed, or if the frame's start or phase had to be guessed.
 */
final class ConnectionInspector {
    private final Decoder decoder;
    private final DescribedFraming framing;
    private final Conversation conversation;
    private final String clientName;
    /** The senders whose frame boundaries were lost at some point, and have been guessed since. */
    private final Set<Side> guessedSenders = EnumSet.noneOf(Side.class);

    ConnectionInspector(Decoder decoder, DescribedFraming framing, Pairs pairs, Connection connection) {
        this.decoder = decoder;
        this.framing = framing;
        this.clientName = connection.initiator().toString();
        this.conversation = new Conversation(decoder.keys().pairs(), pairs.open(connection, this::name), connection);
        if (!connection.openingSeen()) {
            guessedSenders.addAll(List.of(Side.values()));
        }
    }

    private String name(Side side) {
        return side.pick(clientName, "server");
    }

    Judgement inspect(FrameEvent event) {
        List<Finding> findings = new ArrayList<>(conversation.observe(event));
        Message message = event.kind() == FrameEvent.Kind.FRAME ? judge(event) : null;
        switch (event.kind()) {
            case GAP -> loseBoundaries(event.sender());
            case JUNK -> {
                findings.add(junkFinding(event));
                loseBoundaries(event.sender());
            }
            case UNFINISHED, CUT_OFF -> findings.add(unfinishedFinding(event));
            default -> {
                // The other events concern only the replies.
            }
        }
        return Judgement.settled(report -> {
            if (message != null) {
                report.message(message);
            }
            findings.forEach(report::finding);
        });
    }

    /** The bytes that were missed may have changed the phase, which both directions share. */
    private void loseBoundaries(Side sender) {
        guessedSenders.addAll(framing.canChangePhase() ? List.of(Side.values()) : List.of(sender));
    }

    private boolean isGuessed(FrameEvent event) {
        return !event.isDatagram() && guessedSenders.contains(event.sender());
    }

    private Message judge(FrameEvent event) {
        DecodedMessage decoded = decoder.decode(event.bytes(), event.sender(), event.isDatagram(), event.phase());
        decoded.checkPhaseChanges();
        boolean hidesPhase =
                framing.canChangePhase() && decoded.violations().stream().anyMatch(Violation::isMistake);
        List<Violation> broken =
                new ArrayList<>(isGuessed(event) && framing.canChangePhase() ? List.of() : decoded.brokenRules());
        List<Insight> insights = conversation.take(event, decoded, broken::add);
        List<Finding> findings = new ArrayList<>(0);
        for (Violation violation : decoded.violations()) {
            findings.add(layoutFinding(event, decoded.type(), violation));
        }
        for (Violation violation : broken) {
            findings.add(finding(event, decoded.type(), violation));
        }
        if (findings.stream().anyMatch(finding -> finding.severity() == Severity.ERROR)) {
            conversation.excusePending();
        }
        if (hidesPhase) {
            loseBoundaries(event.sender());
        }
        return new Message(
                event,
                decoder.keys().name(),
                event.phase(),
                decoded.type(),
                name(event.sender()),
                name(event.sender().other()),
                decoded,
                null,
                HashCounts.NONE,
                List.copyOf(findings),
                insights);
    }

    private Finding layoutFinding(FrameEvent event, String subject, Violation violation) {
        if (!isGuessed(event)) {
            return finding(event, subject, violation);
        }
        String text = subject + " from " + name(event.sender()) + " does not decode, perhaps because its start was"
                + " guessed wrongly" + (violation.isMistake() ? ": " : ": it ") + violation.problem();
        return Finding.of(CommonRules.FRAME_GUESSED, event.place(), null, text).at(violation.range());
    }

    private Finding finding(FrameEvent event, String subject, Violation violation) {
        String sender = name(event.sender());
        boolean blames = !violation.isMistake() && violation.rule().severity() != Severity.NOTE;
        String text = subject + " from " + sender + (violation.isMistake() ? " was not judged, as " : " ")
                + violation.problem();
        Finding finding = Finding.of(violation.rule(), event.place(), blames ? sender : null, text)
                .inSection("")
                .about(violation.isMistake() ? violation.topic() : subject + " " + violation.topic())
                .at(violation.range());
        return violation.expected() == null || violation.found() == null
                ? finding
                : finding.comparing(violation.expected(), violation.found());
    }

    private Finding junkFinding(FrameEvent event) {
        Violation cause = framing.whyCorrupt(event.phase(), event.sender(), event.bytes());
        return layoutFinding(
                event,
                "the frame",
                cause != null ? cause : Violation.mistake(null, "no frame ends within dgmtap's limit of 32 MiB"));
    }

    private Finding unfinishedFinding(FrameEvent event) {
        DecodedMessage decoded = decoder.decode(event.bytes(), event.sender(), false, event.phase());
        if (decoded.isComplete() && !isGuessed(event)) {
            String problem = "it reads to the end of the stream; over TCP, give the last field a size";
            return finding(event, "the frame", Violation.mistake(null, problem));
        }
        boolean isFault = event.kind() == FrameEvent.Kind.UNFINISHED && !isGuessed(event);
        String sender = name(event.sender());
        String text =
                (isFault ? sender + " closed the connection after " : "the traffic from " + sender + " ends after ")
                        + Words.count(event.bytes().size(), "byte") + " of a frame";
        return Finding.of(
                        isFault ? CommonRules.UNFINISHED_FRAME : CommonRules.FRAME_CUT_OFF,
                        event.place(),
                        isFault ? sender : null,
                        text)
                .inSection("");
    }
}
