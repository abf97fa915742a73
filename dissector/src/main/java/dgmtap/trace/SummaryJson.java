package dgmtap.trace;

import com.google.gson.stream.JsonWriter;
import dgmtap.analysis.Summary;
import dgmtap.protocol.GameResult;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The JSON form of a {@link Summary}, which {@code check} prints and which ends a trace. */
public final class SummaryJson {
    private SummaryJson() {}

    /** Returns the summary as one indented JSON object. */
    public static String pretty(Summary summary) {
        return pretty(summary, false);
    }

    /** Also says whether reading was interrupted. */
    public static String pretty(Summary summary, boolean isIncomplete) {
        return SafeJson.object("  ", json -> {
            if (isIncomplete) {
                json.name("incomplete").value(true);
            }
            write(json, summary);
        });
    }

    static void write(JsonWriter json, Summary summary) throws IOException {
        json.name("packets").value(summary.traffic().packets());
        json.name("tcp_connections").value(summary.traffic().tcpConnections());
        json.name("tcp_bytes").value(summary.traffic().tcpBytes());
        json.name("messages").value(summary.messages());
        writeCounts(json.name("protocols"), summary.protocols());
        writeCounts(json.name("types"), summary.types());
        writeCounts(json.name("signatures"), summary.signaturesByVerdict());
        writeCounts(json.name("round_hashes"), summary.hashes().byVerdict());
        json.name("findings").beginArray();
        for (Summary.FindingGroup group : summary.findings()) {
            FindingJson.write(json.beginObject(), group.first());
            json.name("count").value(group.count());
            json.name("first_packet").value(group.first().place().moment().packet());
            json.endObject();
        }
        json.endArray().name("games").beginArray();
        for (GameResult game : summary.games()) {
            json.beginObject().name("name").value(game.name()).name("players").beginArray();
            for (GameResult.Player player : game.players()) {
                write(json, player);
            }
            json.endArray().endObject();
        }
        json.endArray();
        if (summary.omittedGames() > 0) {
            json.name("omitted_games").value(summary.omittedGames());
        }
    }

    static Summary.Traffic readTraffic(JsonObjectReader members) {
        return new Summary.Traffic(
                members.number("packets"), members.number("tcp_connections"), members.number("tcp_bytes"));
    }

    static void writeCounts(JsonWriter json, Map<String, Long> counts) throws IOException {
        json.beginObject();
        for (Map.Entry<String, Long> count : counts.entrySet()) {
            json.name(count.getKey()).value(count.getValue());
        }
        json.endObject();
    }

    private static void write(JsonWriter json, GameResult.Player player) throws IOException {
        json.beginObject();
        json.name("peer_id").value(player.peerId());
        json.name("name").value(player.name());
        json.name("rounds").value(player.rounds());
        json.name("moves").value(player.moves());
        json.name("lines").value(player.lines());
        writeTexts(json.name("board"), player.board());
        writeTexts(json.name("rules"), player.rules());
        json.name("replay_stopped").value(player.replayStopped());
        json.endObject();
    }

    private static void writeTexts(JsonWriter json, List<String> texts) throws IOException {
        json.beginArray();
        for (String text : texts) {
            json.value(text);
        }
        json.endArray();
    }
}
