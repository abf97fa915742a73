package dgmtap.fuzz;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dominate.DominateProtocol;
import dgmtap.filter.Filter;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.input.Input;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.trace.TraceWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** An analysis that writes its results as a trace, and throws {@link AssertionError} if one is malformed. */
final class CheckedAnalysis implements AnalysisListener {
    static final List<Protocol> PROTOCOLS = List.of(
            new DgmtProtocol(DgmtOptions.DEFAULTS), new DominateProtocol(), new RtypeProtocol(ByteOrder.BIG_ENDIAN));

    final List<Message> messages = new ArrayList<>();
    final Analysis analysis = new Analysis(PROTOCOLS, this);
    private final StringWriter text = new StringWriter();
    private final TraceWriter trace = new TraceWriter(text, TraceWriter.Layout.LINES, Filter.ALL);

    static Summary summaryOf(Bytes file, Analysis analysis) throws IOException {
        return Input.open(new ByteArrayInputStream(file.toArray())).readInto(analysis);
    }

    @Override
    public void message(Message message) {
        messages.add(message);
        trace.message(message);
        require(message.content().summary().chars().noneMatch(c -> c < ' '), "a summary has a control character");
        for (Finding finding : message.findings()) {
            ByteRange range = finding.range();
            require(
                    range == null || range.end() <= message.frame().bytes().size(),
                    "a finding points past its frame: " + finding);
        }
    }

    @Override
    public void finding(Finding finding) {
        trace.finding(finding);
    }

    @Override
    public void event(String protocol, FrameEvent event) {
        trace.event(protocol, event);
    }

    @Override
    public boolean wantsInsights() {
        return true;
    }

    /** Checks that no protocol's code has thrown, and returns the trace. */
    Bytes finish(Summary summary) {
        for (Summary.FindingGroup group : summary.findings()) {
            require(
                    !group.first().code().equals(CommonRules.PLUGIN_FAILED.code()),
                    group.first().message());
        }
        trace.finish(summary);
        return Bytes.utf8(text.toString());
    }

    /** Analyses the trace, and checks that it gives the same results as the original input. */
    void finishAndCompareWithTrace(Summary summary) throws IOException {
        List<String> again = results(summaryOf(finish(summary), new Analysis(PROTOCOLS, SILENT)));
        require(again.equals(results(summary)), "the trace gives " + again + " rather than " + results(summary));
    }

    private static List<String> results(Summary summary) {
        return Stream.concat(
                        Stream.of(summary.types() + " " + summary.signaturesByVerdict() + " " + summary.hashes()),
                        summary.findings().stream()
                                .map(group -> group.first().code() + " "
                                        + group.first().culprit())
                                .distinct()
                                .sorted())
                .toList();
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
