package dgmtap.rtype;

import static java.util.Objects.requireNonNullElse;

import dgmtap.finding.Finding;
import dgmtap.overlap.Period;
import dgmtap.rtype.Player.Fact;
import dgmtap.simple.Origin;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks what the server tells one client against the state of the others. Each finding waits until the {@link Period}s
 * that it rests on are proved to be simultaneous.
 */
final class RoomCheck {
    /** Shared by the findings about a game that begins too early, which have one cause. */
    private static final String EARLY_GAME = "game with a player who is not ready";

    private final Player player;
    private final PlayerRegistry registry;

    RoomCheck(Player player, PlayerRegistry registry) {
        this.player = player;
        this.registry = registry;
    }

    /** Checks a packet after it was applied to the player. {@code request} is the one that it answers, if any. */
    void check(CheckedPacket packet, RequestTracker.@Nullable Request request) {
        if (!packet.exchange().origin().equals(Origin.SERVER)
                || !packet.exchange().isTracked()) {
            return;
        }
        Period decision = Period.ofDecision(request == null ? packet.moment() : request.sent(), packet.moment());
        if (request != null && packet.type() == PacketType.AUTH_ACK) {
            checkLoginIsFree(packet, request.argument(), decision);
        } else if (request != null && packet.type() == PacketType.PLAYERS_REPLY) {
            checkList(packet, request.argument(), decision);
        } else if (player.isInRoom()) {
            switch (packet.type()) {
                case JOIN_ACK -> {
                    checkLimits(packet, decision);
                    checkNoGameRuns(packet, decision);
                }
                case READY_REPLY ->
                    checkPresence(packet, PacketField.LOGIN, packet.text(PacketField.LOGIN), player.room(), decision);
                case PLAYER_INFO -> checkInfo(packet, decision);
                case START_ACK -> checkAllHaveStarted(packet, decision);
                default -> {}
            }
        }
    }

    private void checkLoginIsFree(CheckedPacket acknowledgement, String login, Period decision) {
        for (Player other : registry.withLogin(login, player)) {
            Finding finding = acknowledgement.suspect(
                    RtypeRules.LOGIN_TAKEN,
                    "",
                    "accepts the login " + Sanitiser.quote(login) + ", which another client has");
            suspect(finding, decision, Fact.LOGGED_IN, List.of(other), Fact.LOGGED_IN);
        }
    }

    private void checkLimits(CheckedPacket acknowledgement, Period decision) {
        String room = Sanitiser.quote(player.room());
        List<Player> members = members();
        List<Player> others = members.isEmpty() ? registry.oneOfEachRoom(player) : members;
        int limit = members.isEmpty() ? RtypeProtocol.MAX_ROOMS : RtypeProtocol.MAX_PLAYERS;
        if (others.size() >= limit) {
            String problem =
                    (members.isEmpty() ? "opens an eleventh room, " : "lets a fifth player into the room ") + room;
            Finding finding = acknowledgement.suspect(RtypeRules.ROOM_LIMIT, "", problem);
            suspect(finding, decision, Fact.LOCATED, others.subList(0, limit), Fact.LOCATED);
        }
    }

    private void checkNoGameRuns(CheckedPacket acknowledgement, Period decision) {
        for (Player other : members()) {
            String problem = "lets " + name(player) + " into the room " + Sanitiser.quote(player.room()) + " while "
                    + name(other) + " is in a game there";
            Finding finding = acknowledgement.suspect(RtypeRules.ROOM_STATE, "", problem);
            suspect(finding, decision, Fact.NOT_STARTED, List.of(other), Fact.PLAYING);
        }
    }

    private void checkInfo(CheckedPacket info, Period decision) {
        checkPresence(info, PacketField.LOGIN, info.text(PacketField.LOGIN), player.room(), decision);
        for (Player other : player.isSubjectOf(info) ? members() : List.<Player>of()) {
            Finding early = info.suspect(
                    RtypeRules.ROOM_STATE,
                    "",
                    "begins a game although " + name(other) + ", in the same room, is not ready");
            suspect(early.about(EARLY_GAME), decision, Fact.HAS_ID, List.of(other), Fact.NOT_READY);
            if (other.id() == player.id()) {
                Finding shared = info.suspect(
                        RtypeRules.PLAYER_ID,
                        "player_id",
                        "gives " + name(player) + " the ID " + player.id() + ", which " + name(other)
                                + " has in the same game");
                suspect(shared, decision, Fact.HAS_ID, List.of(other), Fact.HAS_ID);
            }
        }
    }

    private void checkAllHaveStarted(CheckedPacket acknowledgement, Period decision) {
        for (Player other : members()) {
            if (other.period(Fact.NOT_READY).filter(Period::isSuspected).isEmpty()) {
                Finding finding = acknowledgement.suspect(
                        RtypeRules.ROOM_STATE, "", "starts the game although " + name(other) + " has not sent START");
                suspect(finding.about(EARLY_GAME), decision, Fact.PLAYING, List.of(other), Fact.NOT_STARTED);
            }
        }
    }

    /** Whether a list of logins could be split into valid ones, so that one can tell who is in it. */
    static boolean isWellFormed(List<String> logins) {
        return logins.stream().allMatch(RtypeProtocol.VALID_LOGIN.asMatchPredicate());
    }

    private void checkList(CheckedPacket list, String room, Period decision) {
        List<String> logins = list.names(PacketField.LOGINS);
        if (!isWellFormed(logins)) {
            checkEntries(list, logins);
            return;
        } else if (Set.copyOf(logins).size() < logins.size()) {
            list.accuse(RtypeRules.ROOM_REPORT, "logins", "lists a login twice");
        }
        logins.forEach(login -> checkPresence(list, PacketField.LOGINS, login, room, decision));
        for (Player member : registry.inRoom(room, player)) {
            if (member.login() != null && logins.stream().noneMatch(name(member)::equalsIgnoreCase)) {
                Finding finding = list.suspect(
                        RtypeRules.ROOM_REPORT,
                        "logins",
                        "leaves out " + name(member) + ", who is in " + Sanitiser.quote(room));
                member.period(Fact.LOCATED).ifPresent(period -> Period.suspect(finding, List.of(decision, period)));
            }
        }
    }

    /** An invalid login that a known client has was reported when the server accepted it. */
    private void checkEntries(CheckedPacket list, List<String> logins) {
        logins.stream()
                .filter(login -> !isWellFormed(List.of(login)) && !login.equals(player.login()))
                .filter(login -> registry.withLogin(login, player).isEmpty())
                .findFirst()
                .ifPresent(login -> list.accuse(
                        RtypeRules.LOGIN_GRAMMAR,
                        "logins",
                        "lists " + Sanitiser.quote(login) + ", which is no valid login"
                                + (login.matches("\\w+([,; \\n]+\\w*)+")
                                        ? ": separate the logins with zero bytes"
                                        : "")));
    }

    /** Checks that a player whom the server names as a member of a room is not known to be elsewhere. */
    private void checkPresence(CheckedPacket packet, PacketField field, String login, String room, Period decision) {
        for (Player named : login.equals(player.login()) ? List.<Player>of() : registry.withLogin(login, player)) {
            if (!named.isInRoom() || !named.room().equalsIgnoreCase(room)) {
                Finding finding = packet.suspect(
                        RtypeRules.ROOM_REPORT,
                        field.fieldName(),
                        "names " + login + ", who is not in " + Sanitiser.quote(room));
                named.period(Fact.LOCATED).ifPresent(period -> Period.suspect(finding, List.of(decision, period)));
            }
        }
    }

    /**
     * Suspects a finding that is true if the others' fact held for all of them at once: either when the server made its
     * decision, or at any time while the fact that the decision gave this player held.
     */
    private void suspect(Finding finding, Period decision, Fact own, List<Player> others, Fact theirs) {
        List<Period> periods =
                others.stream().flatMap(other -> other.period(theirs).stream()).toList();
        if (periods.size() == others.size()) {
            Stream.concat(Stream.of(decision), player.period(own).stream())
                    .forEach(period -> Period.suspect(
                            finding,
                            Stream.concat(Stream.of(period), periods.stream()).toList()));
        }
    }

    private List<Player> members() {
        return registry.inRoom(player.room(), player);
    }

    private static String name(Player player) {
        return requireNonNullElse(player.login(), "a client");
    }
}
