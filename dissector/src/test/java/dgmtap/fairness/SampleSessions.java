package dgmtap.fairness;

import java.util.List;
import java.util.stream.Stream;

/** The samples in which the reference programs of each protocol make no mistake. */
final class SampleSessions {
    static final List<LawfulSession> ALL = Stream.of("clean-game.pcapng", "dominate.pcap", "rtype.pcap")
            .map(LawfulSession::sample)
            .toList();

    private SampleSessions() {}
}
