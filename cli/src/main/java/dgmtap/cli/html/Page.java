package dgmtap.cli.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;

/** The document around the report. Its Content-Security-Policy allows its one style sheet, and nothing else. */
final class Page {
    private static final String TEMPLATE = """
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'none'; \
            style-src 'sha256-%s'; base-uri 'none'; form-action 'none'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            %s
            <style>%s</style></head>
            <body>%s</body></html>
            """;

    private Page() {}

    static String of(String title, Html body) {
        String style = styleSheet();
        String hash = Base64.getEncoder()
                .encodeToString(Bytes.utf8(style).digest("SHA-256").toArray());
        return TEMPLATE.formatted(hash, new Html().add("title", title), style, body);
    }

    private static String styleSheet() {
        try (InputStream in = requireNonNull(Page.class.getResourceAsStream("report.css"))) {
            // A browser hashes the text after it has normalised the ends of lines.
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
