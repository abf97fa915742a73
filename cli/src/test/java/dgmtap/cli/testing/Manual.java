package dgmtap.cli.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;

/** Reads examples from the pages in {@code docs/}. */
public final class Manual {
    private Manual() {}

    /** Returns the text of the page's first code block in that language. */
    public static String firstBlock(String page, String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Run.ROOT.resolve("docs").resolve(page)))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
