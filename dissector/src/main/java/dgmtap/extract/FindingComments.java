package dgmtap.extract;

import dgmtap.analysis.AnalysisListener;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects the findings of a run as comments for their packets. Those beyond its limits are only counted. */
final class FindingComments implements AnalysisListener {
    private static final Pattern OWN_COMMENT = Pattern.compile("dgmtap: (error|warning|note) \\S+: ");
    private static final int MAX_CHARACTERS = 2000;
    private static final int MAX_PER_PACKET = 1000;
    private static final int OVERHEAD_BYTES = 200;

    private final Map<Key, List<String>> byPacket = new HashMap<>();
    private long freeByteCount = Runtime.getRuntime().maxMemory() / 8;
    private Moment first = new Moment(0, 1);
    private long omittedCount;

    private record Key(@Nullable String file, long packet) {}

    /** Whether this class wrote the comment. Those of the proxy's recordings begin differently. */
    static boolean isOwn(String comment) {
        return OWN_COMMENT.matcher(comment).lookingAt();
    }

    @Override
    public void started(Moment moment) {
        first = moment;
    }

    @Override
    public void message(Message message) {
        message.findings().forEach(this::finding);
    }

    @Override
    public void finding(Finding finding) {
        String text = Sanitiser.clean(
                "dgmtap: " + Words.label(finding.severity()) + " " + finding.code() + ": " + FindingText.body(finding));
        if (text.codePointCount(0, text.length()) > MAX_CHARACTERS) {
            text = text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS)) + "…";
        }
        // A finding about the capture as a whole may name no packet.
        Moment moment = finding.place().moment().packet() > 0 ? finding.place().moment() : first;
        long cost = OVERHEAD_BYTES + 2L * text.length();
        if (cost > freeByteCount || of(moment.file(), moment.packet()).size() == MAX_PER_PACKET) {
            omittedCount++;
        } else {
            freeByteCount -= cost;
            byPacket.computeIfAbsent(new Key(moment.file(), moment.packet()), any -> new ArrayList<>())
                    .add(text);
        }
    }

    List<String> of(@Nullable String file, long packet) {
        return byPacket.getOrDefault(new Key(file, packet), List.of());
    }

    long omittedCount() {
        return omittedCount;
    }
}
