package dgmtap.cli;

import dgmtap.cli.commands.Commands;
import java.io.File;
import java.util.List;
import java.util.stream.Stream;

/** Rewrites the command lines that do not begin with a command. The launcher makes the same choice for its tuning. */
final class ImpliedCommand {
    private ImpliedCommand() {}

    /** Turns {@code help read} into {@code read --help}, and puts {@code read} before a file or an option of tshark. */
    static String[] insert(String... args) {
        if (args.length == 0 || Commands.NAMES.contains(args[0])) {
            return args;
        }
        List<String> rest = List.of(args).subList(1, args.length);
        if (args[0].equals("help")) {
            // Without --help, a mistyped command is an error and gets its suggestion.
            boolean isKnown = rest.isEmpty() || rest.get(0).equals("help") || Commands.NAMES.contains(rest.get(0));
            return Stream.concat(rest.stream(), isKnown ? Stream.of("--help") : Stream.empty())
                    .toArray(String[]::new);
        }
        return impliesRead(args[0], rest)
                ? Stream.concat(Stream.of("read"), Stream.of(args)).toArray(String[]::new)
                : args;
    }

    private static boolean impliesRead(String first, List<String> rest) {
        if (first.startsWith("-") && !first.equals("-")) {
            return !rest.isEmpty() && !List.of("-h", "--help", "--version").contains(first);
        }
        File file = new File(first);
        return first.equals("-")
                || first.contains(".")
                || first.contains("/")
                || (file.exists() && !file.isDirectory());
    }
}
