package dgmtap.reference.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.dominate.Opcode;
import dgmtap.field.Field;
import dgmtap.field.FieldEdit;
import dgmtap.field.Value;
import dgmtap.replay.FieldValues;
import dgmtap.replay.Mapping;
import dgmtap.replay.script.Frame;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** For a replay of Dominate: maps the IDs of games, answers pings, and leaves what the dice decide to the rules. */
public final class DominateMapping implements Mapping {
    private static final Set<String> DECIDED_BY_DICE = Set.of(
            "COUNTRY",
            "MORE",
            "DECIDE",
            "PLACE",
            "ATTACK",
            "DEFEND",
            "DICE",
            "TAKE",
            "CARD",
            "CARDCOUNT",
            "EXCHANGE",
            "EXCHANGED",
            "END",
            "CLOCK",
            "ENDPLAYER");

    private static final String GAME_ID = "game_id";

    /** For each game's ID, its place in the order in which the server first named them. */
    private final Map<Long, Integer> recordedGames = new HashMap<>();

    private final Map<Long, Integer> liveGames = new HashMap<>();

    @Override
    public Bytes request(Frame recorded) {
        List<Field> fields = recorded.content().fields();
        if (recorded.bytes().equals(Opcode.PING.with())) {
            return Bytes.EMPTY;
        } else if (!(Field.find(fields, GAME_ID).map(Field::value).orElse(null) instanceof Value.Numeric id)) {
            return recorded.bytes();
        } else {
            return liveGames.entrySet().stream()
                    .filter(game -> game.getValue().equals(recordedGames.get(id.number())))
                    .findFirst()
                    .map(game -> FieldEdit.apply(
                            recorded.bytes(), fields, GAME_ID, game.getKey().toString()))
                    .orElse(recorded.bytes());
        }
    }

    @Override
    public Treatment treatment(Frame reply) {
        if (reply.type().equals(Opcode.CLOSED.name())) {
            // It only says that somebody stopped the server.
            return Treatment.KEEP_ALIVE;
        }
        return DECIDED_BY_DICE.contains(reply.type()) || reply.type().equals(Opcode.QUEUE.name())
                ? Treatment.NOT_COMPARED
                : Mapping.super.treatment(reply);
    }

    @Override
    public List<Field> fields(Frame reply) {
        Map<Long, Integer> games = reply.isLive() ? liveGames : recordedGames;
        return FieldValues.replace(
                reply.content().fields(),
                (name, value) -> name.endsWith(GAME_ID) && value instanceof Value.Numeric id && id.number() >= 0
                        ? new Value.Text("game " + games.computeIfAbsent(id.number(), any -> games.size() + 1))
                        : value);
    }

    @Override
    public Set<String> ignoredFields(Frame reply) {
        return reply.type().equals(Opcode.WINNER.name())
                ? Set.of("player_id")
                : Set.of("hostname", "rating", "game_count", "element_count");
    }

    @Override
    public Optional<Bytes> answerTo(Frame live) {
        return live.type().equals(Opcode.PING.name()) ? Optional.of(Opcode.PING.with()) : Optional.empty();
    }
}
