package dgmtap.dominate;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.history.MessageHistory;
import dgmtap.simple.Exchange;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a map is sent between STARTMAP and ENDMAP, and that the continents and countries that messages refer to
 * are in it.
 */
final class MapCheck {
    private static final int MAX_KNOWN = 100_000;
    private static final Set<Opcode> PARTS =
            EnumSet.of(Opcode.CONTINENTMAP, Opcode.COUNTRYMAP, Opcode.NEIGHBOURMAP, Opcode.LINEMAP, Opcode.ENDMAP);
    private static final Set<Opcode> CHANGES_OF_GAME =
            EnumSet.of(Opcode.WATCH, Opcode.PART, Opcode.JOIN, Opcode.NEWGAME);

    private final Set<Origin> transferring = new HashSet<>();
    private final MessageHistory<Opcode> history;
    // These are cleared for each map. A hash set that had once been large would stay slow to clear.
    private final Set<Long> continents = new TreeSet<>();
    private final Set<Long> reportedContinents = new TreeSet<>();
    private final Set<Long> countries = new TreeSet<>();
    /** Each border in both directions, by the ID of the first country. */
    private final Map<Long, Set<Long>> neighbours = new TreeMap<>();

    private int borderCount;

    /** Findings by country ID. A neighbour may be named before it is described, so these wait for ENDMAP. */
    private Map<Long, Finding> deferredFindings = new LinkedHashMap<>();
    /** Whether the recorded map can be relied on: its transfer began properly, and the client has not changed games. */
    private boolean isMapCurrent;

    /** Whether the client has ever sent PART. The server may then abort a transfer at any point. */
    private boolean hasParted;

    MapCheck(MessageHistory<Opcode> history) {
        this.history = history;
    }

    void check(Opcode opcode, Exchange message) {
        Origin origin = message.origin();
        isMapCurrent &= message.isTracked()
                && !(origin.isClient() && CHANGES_OF_GAME.contains(opcode))
                && continents.size()
                                + reportedContinents.size()
                                + countries.size()
                                + deferredFindings.size()
                                + borderCount
                        < MAX_KNOWN;
        hasParted |= opcode == Opcode.PART;
        if (opcode == Opcode.STARTMAP) {
            begin(message);
        } else if (PARTS.contains(opcode) && transferring.add(origin)) {
            isMapCurrent &= origin.isClient();
            reportOutOfState(message, "comes outside a map transfer: send STARTMAP first", null);
        } else if (isMapCurrent && !origin.isClient()) {
            checkAgainstMap(opcode, message);
        }
        if (opcode == Opcode.ENDMAP) {
            transferring.remove(origin);
        }
    }

    /**
     * Starts a transfer. An unfinished earlier one is reported, unless the client has left the game that it was for.
     */
    private void begin(Exchange message) {
        boolean fromClient = message.origin().isClient();
        if (!transferring.add(message.origin()) && (fromClient || (isMapCurrent && !hasParted))) {
            reportOutOfState(message, "comes before the ENDMAP of the last transfer", history.latest(Opcode.STARTMAP));
        }
        if (!fromClient) {
            continents.clear();
            countries.clear();
            neighbours.clear();
            borderCount = 0;
            reportedContinents.clear();
            deferredFindings = new LinkedHashMap<>();
            isMapCurrent = true;
        }
    }

    private void checkAgainstMap(Opcode opcode, Exchange message) {
        Reading fields = message.fields();
        boolean isTransferring = transferring.contains(Origin.SERVER);
        switch (opcode) {
            case CONTINENTMAP -> announce(message, "continent_id", continents);
            case COUNTRYMAP -> {
                announce(message, "country_id", countries);
                if (!continents.contains(fields.number("continent_id"))
                        && reportedContinents.add(fields.number("continent_id"))) {
                    message.accuse(
                            DominateRules.UNKNOWN_REFERENCE,
                            "continent_id",
                            "names continent " + fields.number("continent_id")
                                    + ", for which no CONTINENTMAP was sent");
                }
            }
            case NEIGHBOURMAP -> addBorder(message);
            case ENDMAP ->
                deferredFindings.forEach((id, finding) -> {
                    if (countries.add(id)) {
                        message.report(finding);
                    }
                });
            case COUNTRY, ATTACK, TAKE ->
                Stream.of("country_id", "from_country_id", "to_country_id")
                        .filter(field -> !isTransferring && fields.has(field) && countries.add(fields.number(field)))
                        .forEach(field -> message.report(unknownCountry(message, field)));
            case DECIDE, DICE, END, WINNER -> {
                if (!hasParted && transferring.remove(Origin.SERVER)) {
                    reportOutOfState(
                            message,
                            "comes while a map is still being transferred: send ENDMAP first",
                            history.latest(Opcode.STARTMAP));
                }
            }
            default -> {}
        }
    }

    private void announce(Exchange message, String field, Set<Long> known) {
        long id = message.fields().number(field);
        if (!known.add(id)) {
            message.accuse(
                    DominateRules.ANNOUNCED_TWICE,
                    field,
                    "has the ID " + id + ", which this map has used already",
                    history.latest(Opcode.valueOf(message.type()), id));
        }
    }

    private void addBorder(Exchange message) {
        long country = message.fields().number("country_id");
        long neighbour = message.fields().number("neighbour_id");
        if (country == neighbour) {
            message.accuse(
                    DominateRules.CONTRADICTION, "neighbour_id", "makes country " + country + " its own neighbour");
        }
        deferredFindings.putIfAbsent(country, unknownCountry(message, "country_id"));
        deferredFindings.putIfAbsent(neighbour, unknownCountry(message, "neighbour_id"));
        neighbours.computeIfAbsent(country, any -> new HashSet<>()).add(neighbour);
        neighbours.computeIfAbsent(neighbour, any -> new HashSet<>()).add(country);
        borderCount++;
    }

    /** Whether the server's messages are known to be about the game of the last map. */
    boolean isCurrent() {
        return isMapCurrent;
    }

    /** Whether the map gives both countries borders, but none with each other. */
    boolean areApart(long country, long other) {
        return neighbours.containsKey(other)
                && !neighbours.getOrDefault(country, Set.of(other)).contains(other);
    }

    private static Finding unknownCountry(Exchange message, String field) {
        return message.suspect(
                DominateRules.UNKNOWN_REFERENCE,
                field,
                "names country " + message.fields().number(field) + ", which the map does not have");
    }

    private static void reportOutOfState(Exchange message, String problem, @Nullable Evidence transfer) {
        if (message.isTracked()) {
            message.accuse(CommonRules.OUT_OF_STATE, "opcode", problem, transfer);
        }
    }
}
