package dgmtap.described;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.field.FieldEdit;
import dgmtap.finding.Finding;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.Port;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * One connection or UDP flow, fed to an analysis. Bytes are written as hex digits with text in single quotes, as in
 * {@code 00 04 'MQTT'}.
 */
final class Session {
    private static final Pattern PIECE = Pattern.compile("'([^']*)'|(\\p{XDigit}+)");
    private static final Map<ShippedDescription, DescribedProtocol> SHIPPED = new ConcurrentHashMap<>();

    final DescribedProtocol protocol;
    final List<Message> messages = new ArrayList<>();
    final List<Finding> findings = new ArrayList<>();

    private final Analysis analysis;
    private Connection connection;
    private int segmentSize = Integer.MAX_VALUE;
    private boolean isUdp;
    private boolean isOpen;
    private long nanos;
    private long packet;

    Session(DescribedProtocol protocol) {
        this.protocol = protocol;
        connection = new Connection(0, Endpoint.parse("192.0.2.10:40000"), Endpoint.parse("192.0.2.1:7450"), true);
        analysis = new Analysis(
                List.of(protocol), Map.of(Port.tcp(7450), protocol, Port.udp(7450), protocol), new AnalysisListener() {
                    @Override
                    public void message(Message message) {
                        messages.add(message);
                        findings.addAll(message.findings());
                    }

                    @Override
                    public void finding(Finding finding) {
                        findings.add(finding);
                    }

                    @Override
                    public boolean wantsInsights() {
                        return true;
                    }
                });
    }

    static Session of(ShippedDescription shipped) {
        return new Session(SHIPPED.computeIfAbsent(shipped, Descriptions::load));
    }

    static Session of(String description) {
        return new Session(load(description));
    }

    static DescribedProtocol load(String description) {
        return Descriptions.load("test.ksy", Map.of("test.ksy", description));
    }

    static Bytes bytes(String spelled) {
        return PIECE.matcher(spelled)
                .results()
                .map(piece -> piece.group(1) != null ? Bytes.utf8(piece.group(1)) : Bytes.fromHex(piece.group(2)))
                .reduce(Bytes.EMPTY, Bytes::concat);
    }

    Session overUdp() {
        isUdp = true;
        return this;
    }

    Session withoutItsStart() {
        connection = new Connection(0, connection.initiator(), connection.acceptor(), false);
        return this;
    }

    Session inSegmentsOf(int byteCount) {
        segmentSize = byteCount;
        return this;
    }

    Session client(String spelled) {
        return send(Side.INITIATOR, bytes(spelled));
    }

    Session server(String spelled) {
        return send(Side.ACCEPTOR, bytes(spelled));
    }

    Session send(Side sender, Bytes bytes) {
        if (isUdp) {
            analysis.streams()
                    .datagram(connection.endpoint(sender), connection.endpoint(sender.other()), bytes, next());
            return this;
        } else if (!isOpen) {
            isOpen = true;
            analysis.streams().opened(connection, next());
        }
        for (Bytes rest = bytes; !rest.isEmpty(); rest = rest.from(Math.min(segmentSize, rest.size()))) {
            analysis.streams().bytes(connection, sender, rest.first(segmentSize), next());
        }
        return this;
    }

    Session after(int seconds) {
        nanos += seconds * 1_000_000_000L;
        analysis.catchUp(nanos);
        return this;
    }

    Session close(Side sender) {
        analysis.streams().closed(connection, sender, false, next());
        return this;
    }

    Session end() {
        if (isOpen) {
            analysis.streams().ended(connection, next());
        }
        analysis.finish(analysis.traffic(packet));
        findings.removeIf(finding -> finding.code().equals("nothing-checked"));
        return this;
    }

    private Moment next() {
        nanos += 1000;
        return new Moment(nanos, ++packet);
    }

    /** Returns each message as its type and summary. */
    List<String> lines() {
        return messages.stream()
                .map(message -> (message.type() + " " + message.content().summary()).strip())
                .toList();
    }

    /** Returns each finding as its code, who is blamed, and its bytes. */
    List<String> verdicts() {
        return findings.stream()
                .map(finding -> finding.code() + " "
                        + (finding.culprit() == null
                                ? "nobody"
                                : finding.culprit().equals("server") ? "server" : "client")
                        + (finding.range() == null ? "" : " " + finding.range()))
                .toList();
    }

    /** Returns each link as the index of a request and that of its reply. */
    List<String> links() {
        return messages.stream()
                .flatMap(message -> message.insights(Insight.Reply.class).stream()
                        .map(reply -> reply.requestIndex() + ">" + message.index()))
                .toList();
    }

    String field(int index, String path) {
        return Field.find(messages.get(index - 1).content().fields(), path)
                .orElseThrow()
                .value()
                .display();
    }

    Bytes edit(int index, String path, String typed) {
        Message message = messages.get(index - 1);
        return FieldEdit.apply(message.frame().bytes(), message.content().fields(), path, typed);
    }
}
