package dgmtap.script;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Message;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What holds for the links of every finding. Each analysis in the tests is held to it. */
final class EvidenceAssertions {
    private static final Pattern PACKET = Pattern.compile("\\bpacket (\\d+)");

    private EvidenceAssertions() {}

    static void assertLinked(List<Finding> findings, List<Message> messages) {
        Map<Long, Message> byIndex = new HashMap<>();
        if (findings.stream().anyMatch(finding -> !finding.evidence().isEmpty())) {
            messages.forEach(message -> byIndex.put(message.index(), message));
        }
        for (Finding finding : findings) {
            assertNamedPacketsAreLinked(finding);
            finding.evidence()
                    .forEach(link -> assertFits(link, byIndex.get(link.place().messageIndex())));
        }
    }

    private static void assertNamedPacketsAreLinked(Finding finding) {
        List<Long> linked = Stream.concat(
                        Stream.of(finding.place()), finding.evidence().stream().map(Evidence::place))
                .map(place -> place.moment().packet())
                .toList();
        // The place where a damaged file ends is no evidence, and may lie after its last whole packet.
        if (!finding.code().equals("capture-truncated")) {
            PACKET.matcher(finding.message())
                    .results()
                    .forEach(named -> assertThat(linked)
                            .as("the packets that are linked from: %s", finding.message())
                            .contains(Long.valueOf(named.group(1))));
        }
    }

    /** The message is null if the link is to a packet, or if a filter has left the message out of a trace. */
    private static void assertFits(Evidence link, Message message) {
        Place place = link.place();
        assertThat(link.role()).isNotBlank();
        if (message != null) {
            assertThat(place.moment().packet())
                    .as("%s", link)
                    .isEqualTo(message.frame().moment().packet());
            assertThat(link.range() == null ? 0 : link.range().end())
                    .as("%s", link)
                    .isLessThanOrEqualTo(message.frame().bytes().size());
        }
    }
}
