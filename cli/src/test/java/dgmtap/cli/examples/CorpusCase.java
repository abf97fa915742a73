package dgmtap.cli.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dgmtap.cli.testing.Run;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One entry of an {@code expected.json}, whose keys {@code captures/README.md} describes.
 *
 * @param folder where its files are
 */
record CorpusCase(Path folder, String name, JsonObject expected) {
    private static final int UNREADABLE_STATUS = 2;
    private static final Pattern CLAIMANT = Pattern.compile("as claimed by (.*)\\)");
    /** A capture that lacks a login shows only an address, so the cases give each of their players a fixed one. */
    private static final Map<String, String> PLAYERS_BY_HOST =
            Map.of("192.0.2.10", "Alice", "192.0.2.11", "Bob", "192.0.2.12", "Carol");

    /** Asserts that {@code check} gives the expected results, and gives the same for the case's trace. */
    void verify() {
        List<String> files = expected.has("files") ? texts("files") : List.of(name);
        Run run = Run.of(commandLine("check", files, "json"));
        if (expected.has("exit")) {
            assertThat(run.status())
                    .as("the status")
                    .isEqualTo(expected.get("exit").getAsInt());
            if (run.status() == UNREADABLE_STATUS) {
                return;
            }
        }
        JsonObject summary = run.json();
        expected.keySet().forEach(key -> compare(key, summary));

        byte[] trace = Run.of(commandLine("read", files, "ndjson")).out().getBytes(UTF_8);
        Run again =
                Run.with(new ByteArrayInputStream(trace), false, Map.of(), commandLine("check", List.of("-"), "json"));
        assertThat(again.json()).as("the summary of its trace").isEqualTo(summary);
    }

    /** Asserts what one key says about the summary. */
    void compare(String key, JsonObject summary) {
        switch (key) {
            case "files", "args", "exit", "rule", "also" -> {}
            case "only_findings" -> assertThat(codes(faults(summary))).hasSameElementsAs(texts(key));
            case "at_most" -> assertThat(codes(faults(summary))).isSubsetOf(texts(key));
            case "must_find" -> assertThat(codes(findings(summary))).containsAll(texts(key));
            case "never_find" -> assertThat(codes(findings(summary))).noneMatch(texts(key)::contains);
            case "type_counts" ->
                assertThat(summary.getAsJsonObject("types").asMap().values())
                        .containsExactlyInAnyOrderElementsOf(expected.getAsJsonArray(key));
            case "games" -> compareGames(summary.getAsJsonArray(key), expected.get(key));
            case "culprit" -> compareCulprits(faults(summary));
            case "players" ->
                assertHolds(
                        key,
                        summary.getAsJsonArray("games").get(0).getAsJsonObject().get(key),
                        expected.get(key));
            default -> assertHolds(key, summary.get(key), expected.get(key));
        }
    }

    /** A number is how many games there are, and a list says what each holds. */
    private static void compareGames(JsonArray games, JsonElement expected) {
        if (expected.isJsonArray()) {
            assertHolds("games", games, expected);
        } else {
            assertThat(games).as("the games").hasSize(expected.getAsInt());
        }
    }

    private void compareCulprits(List<JsonObject> faults) {
        assertThat(faults).as("the errors and warnings").isNotEmpty();
        if (!expected.get("culprit").isJsonNull()) {
            String culprit = expected.get("culprit").getAsString();
            List<String> allowed = new ArrayList<>(texts("also"));
            allowed.add(culprit);
            assertThat(faults.stream().map(CorpusCase::blamedParty).filter(Objects::nonNull))
                    .as("those who are blamed by " + faults)
                    .contains(culprit)
                    .isSubsetOf(allowed);
        }
    }

    /** Arguments that name a file in the case's folder become its path. */
    private Object[] commandLine(String command, List<String> files, String format) {
        List<String> options = new ArrayList<>(texts("args"));
        int failOn = options.indexOf("--fail-on");
        if (failOn >= 0 && command.equals("read")) {
            // Only check has this option.
            options.subList(failOn, failOn + 2).clear();
        }
        return Stream.of(List.of(command), files, options, List.of("--format", format))
                .flatMap(List::stream)
                .map(word -> Files.exists(folder.resolve(word)) ? folder.resolve(word) : word)
                .toArray();
    }

    private List<String> texts(String key) {
        return expected.has(key)
                ? expected.getAsJsonArray(key).asList().stream()
                        .map(JsonElement::getAsString)
                        .toList()
                : List.of();
    }

    /** Returns the name of the party that a finding blames, or null if it blames nobody. */
    private static String blamedParty(JsonObject finding) {
        if (finding.get("culprit").isJsonNull()) {
            return null;
        }
        String culprit = finding.get("culprit").getAsString();
        Matcher claimant = CLAIMANT.matcher(culprit);
        String party = claimant.find() ? claimant.group(1) : culprit;
        return party.contains(" or ") ? party : PLAYERS_BY_HOST.getOrDefault(party.split(":")[0], party);
    }

    /** Only the members that are listed are compared. A count that the summary leaves out is 0. */
    private static void assertHolds(String path, JsonElement actual, JsonElement expected) {
        if (expected.isJsonObject()) {
            expected.getAsJsonObject()
                    .asMap()
                    .forEach((key, value) -> assertHolds(
                            path + "." + key, actual.getAsJsonObject().get(key), value));
        } else if (expected.isJsonArray()) {
            assertThat(actual.getAsJsonArray()).as(path).hasSameSizeAs(expected.getAsJsonArray());
            for (int i = 0; i < expected.getAsJsonArray().size(); i++) {
                assertHolds(
                        path + "." + i,
                        actual.getAsJsonArray().get(i),
                        expected.getAsJsonArray().get(i));
            }
        } else if (actual != null || !expected.toString().equals("0")) {
            assertThat(actual).as(path).isEqualTo(expected);
        }
    }

    private static List<JsonObject> findings(JsonObject summary) {
        return summary.getAsJsonArray("findings").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }

    /** Returns the errors and warnings. */
    private static List<JsonObject> faults(JsonObject summary) {
        return findings(summary).stream()
                .filter(finding -> !finding.get("severity").getAsString().equals("note"))
                .toList();
    }

    private static List<String> codes(List<JsonObject> findings) {
        return findings.stream()
                .map(finding -> finding.get("code").getAsString())
                .toList();
    }
}
