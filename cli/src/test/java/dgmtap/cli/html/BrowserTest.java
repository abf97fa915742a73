package dgmtap.cli.html;

import static dgmtap.cli.html.Captures.dgmt;
import static dgmtap.cli.html.Captures.hex;
import static dgmtap.cli.html.Captures.sized;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.bytes.Bytes;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a report in Chromium, and looks at the document that the browser has built. */
class BrowserTest {
    private static final String MARKUP = "</bdi></title><img src=x><script>x()</script>\"'&lt;<!--";

    @TempDir
    Path folder;

    @Test
    void textFromTheWireMakesNoElementsAndNothingIsLoaded() throws Exception {
        assumeTrue(Run.isInstalled("chromium"), "chromium is not installed");
        String name = MARKUP + Bytes.utf8("\u202e").latin1() + hex("ff00");
        Path capture = Captures.write(
                folder.resolve("<iframe>.pcapng"),
                dgmt(0x00, hex("01020003")),
                dgmt(0x02, sized(1, "alice") + sized(2, "x")),
                "<" + dgmt(0x82, hex("00") + sized(1, name)),
                dgmt(0x7e, ""));
        Path report = folder.resolve("report.html");
        Run.of("check", capture, "--format", "html", "-o", report);

        String document = open(report);

        assertThat(matches("<([a-zA-Z!][^\\s>]*)", document))
                .contains("article", "mark", "table")
                .isSubsetOf(("!DOCTYPE html head meta title style body main section article footer h1 h2 h3 h4 p b a"
                                + " div span bdi code mark dl dt dd table thead tbody tr th td")
                        .split(" "));
        assertThat(matches(" ([\\w-]+)=\"", String.join("", matches("(<[^>]*>)", document))))
                .isSubsetOf("lang", "charset", "http-equiv", "content", "name", "class", "id", "href", "colspan");
        assertThat(matches("href=\"([^\"]*)", document))
                .isNotEmpty()
                .allSatisfy(target -> assertThat(document).contains(target.replaceFirst("^#", "id=\"") + "\""))
                .allMatch(target -> target.startsWith("#"));
        assertThat(document)
                .contains("default-src 'none'", "<bdi class=\"name\">&lt;/bdi&gt;&lt;/title&gt;&lt;img src=x&gt;")
                .contains("\\u202e", "&amp;lt;")
                .doesNotContain("\u202e", "url(", "@import");
        // The browser logs whatever the policy blocks, which would include a style sheet with a wrong hash.
        assertThat(Files.readString(folder.resolve("log"))).doesNotContain("Content Security Policy");
    }

    /** The browser can resolve no host, not even a numeric one, and uses no proxy. So it has no network. */
    private String open(Path page) throws IOException, InterruptedException {
        Path document = folder.resolve("document");
        Process browser = new ProcessBuilder(
                        "chromium",
                        "--headless",
                        "--no-sandbox", // Its sandbox does not start as root, which CI often is.
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND",
                        "--enable-logging=stderr",
                        "--user-data-dir=" + folder.resolve("profile"),
                        "--dump-dom",
                        page.toUri().toString())
                .redirectOutput(document.toFile())
                .redirectError(folder.resolve("log").toFile())
                .start();
        try {
            assertThat(browser.waitFor(2, TimeUnit.MINUTES))
                    .as("the browser ends")
                    .isTrue();
        } finally {
            browser.descendants().forEach(ProcessHandle::destroyForcibly);
            browser.destroyForcibly();
        }
        return Files.readString(document);
    }

    private static List<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
