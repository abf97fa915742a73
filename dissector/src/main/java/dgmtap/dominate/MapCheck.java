package dgmtap.dominate;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.simple.Exchange;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A map comes between STARTMAP and ENDMAP, and its continents and countries before they are referred to. */
final class MapCheck {
    private static final int MAX_KNOWN = 100_000;
    private static final Set<Opcode> PARTS =
            EnumSet.of(Opcode.CONTINENTMAP, Opcode.COUNTRYMAP, Opcode.NEIGHBOURMAP, Opcode.LINEMAP, Opcode.ENDMAP);
    private static final Set<Opcode> CHANGES_OF_GAME =
            EnumSet.of(Opcode.WATCH, Opcode.PART, Opcode.JOIN, Opcode.NEWGAME);

    private final Set<Origin> transferring = new HashSet<>();
    // Trees, since emptying a hash table takes as long as it ever was large.
    private final Set<Long> continents = new TreeSet<>();
    private final Set<Long> countries = new TreeSet<>();
    /** Neighbours may be named before they are described. */
    private Map<Long, Finding> doubts = new LinkedHashMap<>();
    /** Whether the last transfer began in good order, and the client has stayed with its game since. */
    private boolean isCurrent;

    /** The client has left a game, so a transfer may be broken off, in whichever order the messages crossed. */
    private boolean hasParted;

    void take(Opcode opcode, Exchange message) {
        Origin origin = message.origin();
        isCurrent &= message.isTracked()
                && !(origin.isClient() && CHANGES_OF_GAME.contains(opcode))
                && continents.size() + countries.size() + doubts.size() < MAX_KNOWN;
        hasParted |= opcode == Opcode.PART;
        if (opcode == Opcode.STARTMAP) {
            begin(message);
        } else if (PARTS.contains(opcode) && transferring.add(origin)) {
            isCurrent &= origin.isClient();
            object(message, "comes outside a map transfer: send STARTMAP first");
        } else if (isCurrent && !origin.isClient()) {
            follow(opcode, message);
        }
        if (opcode == Opcode.ENDMAP) {
            transferring.remove(origin);
        }
    }

    /** The server may break a transfer off for a client that has moved on. */
    private void begin(Exchange message) {
        boolean fromClient = message.origin().isClient();
        if (!transferring.add(message.origin()) && (fromClient || (isCurrent && !hasParted))) {
            object(message, "comes before the ENDMAP of the last transfer");
        }
        if (!fromClient) {
            continents.clear();
            countries.clear();
            doubts = new LinkedHashMap<>();
            isCurrent = true;
        }
    }

    private void follow(Opcode opcode, Exchange message) {
        Reading fields = message.fields();
        boolean isTransferring = transferring.contains(Origin.SERVER);
        switch (opcode) {
            case CONTINENTMAP -> continents.add(fields.number("continent_id"));
            case COUNTRYMAP -> {
                countries.add(fields.number("country_id"));
                if (continents.add(fields.number("continent_id"))) {
                    message.accuse(
                            DominateProtocol.UNKNOWN_REFERENCE,
                            "continent_id",
                            "names continent " + fields.number("continent_id")
                                    + ", for which no CONTINENTMAP was sent");
                }
            }
            case NEIGHBOURMAP ->
                Stream.of("country_id", "neighbour_id")
                        .forEach(field -> doubts.putIfAbsent(fields.number(field), unknown(message, field)));
            case ENDMAP ->
                doubts.forEach((id, finding) -> {
                    if (countries.add(id)) {
                        message.report(finding);
                    }
                });
            case COUNTRY, ATTACK, TAKE ->
                Stream.of("country_id", "from_country_id", "to_country_id")
                        .filter(field -> !isTransferring && fields.has(field) && countries.add(fields.number(field)))
                        .forEach(field -> message.report(unknown(message, field)));
            case DECIDE, DICE, END, WINNER -> {
                if (!hasParted && transferring.remove(Origin.SERVER)) {
                    object(message, "comes while a map is still being transferred: send ENDMAP first");
                }
            }
            default -> {}
        }
    }

    private static Finding unknown(Exchange message, String field) {
        return message.suspect(
                DominateProtocol.UNKNOWN_REFERENCE,
                field,
                "names country " + message.fields().number(field) + ", which the map does not have");
    }

    private static void object(Exchange message, String problem) {
        if (message.isTracked()) {
            message.accuse(CommonRules.OUT_OF_STATE, "opcode", problem);
        }
    }
}
