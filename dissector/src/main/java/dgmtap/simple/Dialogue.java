package dgmtap.simple;

import dgmtap.bytes.ByteRange;
import dgmtap.field.MalformedException;
import dgmtap.field.Value;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Message;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import dgmtap.text.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One connection of a simple protocol: names, answers that are due, and what all such protocols are held to. */
final class Dialogue {
    private static final int MAX_DUE = 256;
    /** A server that hangs up sooner than this has not given its client the time to answer. */
    private static final Duration MIN_PATIENCE = Duration.ofSeconds(5);

    final Connection connection;
    int datagramPort = -1;
    /** The field in which the server's latest TCP frame named that port; null if it named none. */
    @Nullable
    String datagramPortField;

    private final SimpleProtocol protocol;
    private final Supplier<Check> checks;
    private final List<Due> dues = new ArrayList<>();
    /** The directions in which frames have had to be searched for. */
    private final Set<Side> guessed = EnumSet.noneOf(Side.class);

    private @Nullable Check check;
    private boolean checkHasFailed;
    private boolean isTracked;
    private boolean isClosed;
    private String clientName;

    private static final class Due {
        private final FrameEvent request;
        private final String type;
        private final Duration patience;
        private boolean isOwed = true;

        Due(FrameEvent request, String type, Duration patience) {
            this.request = request;
            this.type = type;
            this.patience = patience;
        }
    }

    Dialogue(SimpleProtocol protocol, Supplier<Check> checks, Connection connection) {
        this.protocol = protocol;
        this.checks = checks;
        this.connection = connection;
        this.clientName = connection.initiator().toString();
        this.isTracked = connection.openingSeen();
        guessed.addAll(isTracked ? List.of() : List.of(Side.values()));
    }

    boolean isTracked() {
        return isTracked;
    }

    String name(Side side) {
        return side.pick(clientName, "server");
    }

    void rename(String name) {
        clientName = name.isEmpty() ? clientName : name;
    }

    Insight.Profile profile(String state) {
        List<String> facts = new ArrayList<>(
                List.of(protocol.names().get(0) + " from " + connection.initiator() + " to " + connection.acceptor()));
        if (datagramPort >= 0) {
            facts.add("UDP on port " + datagramPort);
        }
        return new Insight.Profile(
                "user " + connection.number(), "Users", clientName, state, facts, connection.number(), List.of());
    }

    void await(FrameEvent request, String type, Duration patience) {
        if (dues.size() == MAX_DUE) {
            loseTrack();
        } else if (isTracked) {
            dues.add(new Due(request, type, patience));
        }
    }

    OptionalLong settle(Side asker, String type) {
        Optional<Due> oldest = dues.stream()
                .filter(due -> due.request.sender() == asker && due.type.equals(type))
                .findFirst();
        oldest.ifPresent(dues::remove);
        return oldest.stream().mapToLong(due -> due.request.number()).findFirst();
    }

    Judgement take(FrameEvent event) {
        List<Finding> asides = new ArrayList<>(0);
        switch (event.kind()) {
            case GAP -> loseBoundaries(event.sender());
            case JUNK -> {
                asides.add(framingFault(event));
                loseBoundaries(event.sender());
            }
            case UNFINISHED, CUT_OFF -> {
                asides.add(unfinished(event));
                loseTrack();
            }
            case ENDED -> loseTrack();
            case FRAME, CLOSED, RESET, ALTERED -> checkOverdue(event, asides);
        }
        Message message = event.kind() == FrameEvent.Kind.FRAME ? judge(event, asides) : null;
        return Judgement.settled(report -> {
            if (message != null) {
                report.message(message);
            }
            asides.forEach(report::finding);
        });
    }

    private void loseBoundaries(Side sender) {
        guessed.add(sender);
        loseTrack();
    }

    private void loseTrack() {
        isTracked = false;
        dues.clear();
        leave();
    }

    private void leave() {
        if (check != null) {
            Guard.run(check::leave);
        }
    }

    private void checkOverdue(FrameEvent event, List<Finding> asides) {
        boolean closes = event.kind() != FrameEvent.Kind.FRAME;
        // While datagrams flow, the connection itself may be held up by a segment that the capture lacks.
        for (Due due : isClosed || event.isDatagram() ? List.<Due>of() : dues) {
            Side debtor = due.request.sender().other();
            boolean hangsUp = closes
                    && event.sender() == Side.ACCEPTOR
                    && (debtor == Side.ACCEPTOR || event.moment().isLaterThan(due.request.moment(), MIN_PATIENCE));
            if (due.isOwed && (hangsUp || event.moment().isLaterThan(due.request.moment(), due.patience))) {
                due.isOwed = false;
                String text = name(debtor) + " did not answer " + due.type
                        + (hangsUp
                                ? " before the server closed the connection"
                                : " within " + due.patience.toSeconds() + " s");
                asides.add(Finding.of(CommonRules.NO_REPLY, due.request.place(), name(debtor), text)
                        .inSection("")
                        .about(due.type));
            }
        }
        if (closes) {
            isClosed = true;
            leave();
        }
    }

    private Message judge(FrameEvent event, List<Finding> asides) {
        Reading reading = protocol.read(event.bytes(), Origin.of(event));
        Exchange exchange = new Exchange(this, event, reading);
        String sender = name(event.sender());
        String recipient = name(event.sender().other());
        checkLayout(exchange, event);
        if (!reading.isUnderstood() && !event.isDatagram()) {
            loseTrack();
        } else if (reading.isUnderstood()
                && !checkHasFailed
                && !(guessed.contains(event.sender()) && !reading.isExact())) {
            Throwable bug = Guard.run(() -> {
                check = check == null ? checks.get() : check;
                check.take(exchange);
            });
            if (bug != null) {
                checkHasFailed = true;
                loseTrack();
                exchange.report(Finding.ofFailure(protocol.names().get(0), bug, event.place()));
            }
        }
        if (!exchange.findings.isEmpty() && exchange.findings.get(0).severity() == Severity.ERROR) {
            // Whoever gets a faulty message need not answer.
            dues.forEach(due -> due.isOwed = false);
        }
        asides.addAll(exchange.asides);
        Message message = new Message(
                event,
                protocol.names().get(0),
                "",
                reading.type(),
                sender,
                recipient,
                reading,
                null,
                HashCounts.NONE,
                List.copyOf(exchange.findings),
                List.copyOf(exchange.insights));
        if (event.sender() == Side.ACCEPTOR && !event.isDatagram()) {
            List<Insight.DatagramPort> ports = message.insights(Insight.DatagramPort.class);
            datagramPortField = ports.isEmpty() ? null : ports.get(0).field();
        }
        return message;
    }

    private void checkLayout(Exchange exchange, FrameEvent event) {
        Reading reading = exchange.fields();
        Throwable trouble = reading.trouble();
        int size = event.bytes().size();
        if (trouble != null && !(trouble instanceof MalformedException)) {
            exchange.report(Finding.ofFailure(protocol.names().get(0), trouble, event.place()));
        } else if (!reading.isExact() && guessed.contains(event.sender()) && !event.isDatagram()) {
            exchange.accuse(
                    CommonRules.FRAME_GUESSED, "", "does not decode, perhaps because its start was guessed wrongly");
        } else if (trouble instanceof MalformedException fault) {
            exchange.report(exchange.suspect(CommonRules.MALFORMED, "", "is malformed: " + fault.problem())
                    .at(fault.range())
                    .comparing(fault.expected(), fault.found()));
        } else if (!reading.isUnderstood()) {
            String header = reading.fields().stream()
                    .filter(field -> field.value() instanceof Value.Numeric)
                    .map(field -> field.name() + " " + field.value().display())
                    .collect(Collectors.joining(", "));
            exchange.report(exchange.suspect(
                            CommonRules.UNKNOWN_TYPE,
                            "",
                            "is of no type that a " + event.sender().pick("client", "server") + " sends: " + header)
                    .at(new ByteRange(0, reading.end())));
        } else if (!reading.isExact()) {
            exchange.accuse(
                    CommonRules.TRAILING_BYTES,
                    "trailing",
                    "has " + Words.count(size - reading.end(), "byte") + " after its last field");
        }
    }

    private Finding framingFault(FrameEvent event) {
        String sender = name(event.sender());
        Throwable trouble = ((SimpleFraming) protocol.framing()).trouble(event.bytes());
        if (trouble != null && !(trouble instanceof MalformedException)) {
            return Finding.ofFailure(protocol.names().get(0), trouble, event.place());
        }
        String text = sender + " sent " + event.bytes().first(12).hex() + " where a frame should begin";
        Finding finding = guessed.contains(event.sender())
                ? Finding.of(
                        CommonRules.FRAME_GUESSED, event.place(), null, text + ", if its start was guessed rightly")
                : Finding.of(
                        CommonRules.MALFORMED,
                        event.place(),
                        sender,
                        text + (trouble == null ? "" : ": " + trouble.getMessage()));
        return finding.inSection("").at(trouble instanceof MalformedException fault ? fault.range() : null);
    }

    private Finding unfinished(FrameEvent event) {
        boolean isFault = event.kind() == FrameEvent.Kind.UNFINISHED && !guessed.contains(event.sender());
        String sender = name(event.sender());
        int size = protocol.framing().frameSize(event.bytes());
        String text =
                (isFault ? sender + " closed the connection after " : "the traffic from " + sender + " ends after ")
                        + Words.count(event.bytes().size(), "byte") + " of a frame" + (size > 0 ? " of " + size : "");
        return Finding.of(
                        isFault ? CommonRules.UNFINISHED_FRAME : CommonRules.FRAME_CUT_OFF,
                        event.place(),
                        isFault ? sender : null,
                        text)
                .inSection("");
    }
}
