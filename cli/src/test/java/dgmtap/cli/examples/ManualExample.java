package dgmtap.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One {@code console} block of the manual: commands after a {@code $}, each followed by lines that it prints.
 *
 * <p>The lines must come in the order shown, but may be an excerpt. {@code ...} stands for any text. A command that
 * ends in {@code &} runs in the background until the block ends. Commands of other programs are not run.
 */
record ManualExample(String page, String text) {
    private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ (?:\\./)?dgmtap (.*)\n((?:(?!\\$ ).*\n)*)");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");
    private static final Set<String> OUTPUT_OPTIONS = Set.of("-w", "-o", "--db");

    /** Runs the commands, with the files that they write in {@code scratch}. */
    void verify(Path scratch) throws IOException, InterruptedException {
        Deque<BackgroundCommand> background = new ArrayDeque<>();
        try {
            for (var command : COMMAND.matcher(withFreePorts()).results().toList()) {
                Object[] arguments = arguments(command.group(1), scratch);
                List<String> shown = command.group(2).lines().toList();
                if (command.group(1).endsWith(" &")) {
                    background.push(new BackgroundCommand(arguments));
                    for (String line : shown) {
                        background.peek().await(patternOf(line));
                    }
                } else {
                    compare(Run.of(arguments), shown, background.peek());
                }
            }
        } finally {
            background.forEach(BackgroundCommand::close);
        }
    }

    /** A line that the command did not print must come from the latest background command, as on a terminal. */
    private void compare(Run run, List<String> shown, BackgroundCommand background) throws InterruptedException {
        assertThat(run.status()).as(page + ": " + run.err()).isLessThan(2);
        List<String> printed = (run.err() + run.out()).lines().toList();
        Iterator<String> rest = printed.iterator();
        for (String line : shown) {
            Pattern pattern = Pattern.compile(patternOf(line));
            if (background != null && printed.stream().noneMatch(pattern.asPredicate())) {
                background.awaitOutput(pattern.pattern());
            } else if (!line.isBlank() && !line.equals("...")) {
                boolean found = false;
                while (!found && rest.hasNext()) {
                    found = pattern.matcher(rest.next()).find();
                }
                assertThat(found)
                        .as("%s shows the line%n%s%nbut the output is%n%s", page, line, String.join("\n", printed))
                        .isTrue();
            }
        }
    }

    private String withFreePorts() throws IOException {
        if (!text.contains(" &\n")) {
            return text;
        }
        List<Integer> ports = Run.freePorts(2);
        return Pattern.compile("\\b(1379|1380)\\b")
                .matcher(text)
                .replaceAll(
                        port -> ports.get(Integer.parseInt(port.group()) - 1379).toString());
    }

    private static Object[] arguments(String commandLine, Path scratch) {
        List<String> words = WORD.matcher(commandLine.replaceFirst(" &$", ""))
                .results()
                .map(word -> Objects.requireNonNullElse(word.group(1), word.group(2)))
                .collect(Collectors.toCollection(ArrayList::new));
        if (words.get(0).equals("server") && !words.contains("--db")) {
            words.addAll(List.of("--db", "dgmtap.db"));
        }
        List<Object> arguments = new ArrayList<>();
        String previous = "";
        for (String word : words) {
            if (OUTPUT_OPTIONS.contains(previous)
                    || scratch.resolve(word).toFile().isFile()) {
                arguments.add(scratch.resolve(word));
            } else {
                arguments.add(word.startsWith("captures/") ? Run.ROOT.resolve(word) : word);
            }
            previous = word;
        }
        return arguments.toArray();
    }

    /** The test gives files by their full paths, so a file's name may follow a folder. */
    private static String patternOf(String line) {
        String pattern = Stream.of(line.strip().split("\\.\\.\\.", -1))
                .map(part -> Stream.of(part.split(" +", -1))
                        .map(word ->
                                (word.matches(".*\\.(pcap|pcapng|db|html)\\W?") ? "\\S*" : "") + Pattern.quote(word))
                        .collect(Collectors.joining(" +")))
                .collect(Collectors.joining(".*"));
        return "^( *" + pattern + " *)$";
    }
}
