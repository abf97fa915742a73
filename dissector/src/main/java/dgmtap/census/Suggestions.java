package dgmtap.census;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Words the advice to turn on a protocol that would decode a port's traffic. */
public final class Suggestions {
    public static final Suggestions NONE = new Suggestions(port -> Optional.empty());

    private static final int MAX_SUGGESTIONS = 4;

    private final Function<UndecodedPort, Optional<String>> options;

    /** {@code options} gives what to add to the command line for a port, if anything is likely to help. */
    public Suggestions(Function<UndecodedPort, Optional<String>> options) {
        this.options = options;
    }

    /** Returns the sentences for a run in which nothing was decoded, or empty if there is nothing to suggest. */
    Optional<String> advice(List<UndecodedPort> ports) {
        return suggest(ports).entrySet().stream()
                .map(each -> "For " + each.getValue().name() + ", try " + each.getKey() + ".")
                .reduce((first, second) -> first + " " + second);
    }

    /** Returns the notes for a run in which other traffic was decoded. */
    public List<Finding> notes(List<UndecodedPort> ports) {
        return suggest(ports).entrySet().stream()
                .map(each -> note(each.getValue(), each.getKey()))
                .toList();
    }

    private static Finding note(UndecodedPort port, String option) {
        String message = "the traffic on " + port.name() + " was not decoded; try " + option;
        return Finding.of(CommonRules.PLUGIN_AVAILABLE, new Place(port.first(), null, null), null, message)
                .about(option);
    }

    /** Returns each suggestion with the first of its ports. */
    private Map<String, UndecodedPort> suggest(List<UndecodedPort> ports) {
        Map<String, UndecodedPort> suggested = new LinkedHashMap<>();
        for (UndecodedPort port : ports) {
            if (suggested.size() < MAX_SUGGESTIONS) {
                options.apply(port).ifPresent(option -> suggested.putIfAbsent(option, port));
            }
        }
        return suggested;
    }
}
