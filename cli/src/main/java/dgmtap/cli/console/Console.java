package dgmtap.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dgmtap.text.Sanitiser;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The standard streams, and what is known of the terminal behind them. Text is UTF-8 whatever the locale.
 *
 * @param rawOut standard output, for binary data
 * @param out standard output, for text; it is buffered
 * @param columns the width at which paragraphs are wrapped
 * @param stopRequest completes when a command that runs until Ctrl-C is to stop
 */
public record Console(
        InputStream in,
        OutputStream rawOut,
        Writer out,
        Writer err,
        boolean outIsTerminal,
        boolean errIsTerminal,
        int columns,
        Terminal terminal,
        Map<String, String> environment,
        CompletableFuture<Boolean> stopRequest) {
    public static final int DEFAULT_COLUMNS = 100;
    private static final int MIN_COLUMNS = 40;

    /** What else decides whether there can be a screen, and how it is drawn. */
    public record Terminal(boolean hasKeyboard, boolean isBackground, boolean hasUnicode) {}

    /** Returns this process's console. The launcher passes what Java cannot find out as system properties. */
    public static Console system() {
        String terminals = System.getProperty("dgmtap.terminals", "");
        int columns = Integer.getInteger("dgmtap.columns", 0);
        OutputStream rawOut = new FileOutputStream(FileDescriptor.out);
        return new Console(
                System.in,
                rawOut,
                writerTo(rawOut),
                writerTo(new FileOutputStream(FileDescriptor.err)),
                terminals.contains("out"),
                terminals.contains("err"),
                columns < MIN_COLUMNS ? DEFAULT_COLUMNS : columns,
                new Terminal(
                        terminals.contains("in"),
                        terminals.contains("background"),
                        "UTF-8".equals(System.getProperty("dgmtap.charmap", System.getProperty("native.encoding")))),
                System.getenv(),
                new CompletableFuture<>());
    }

    public static Writer writerTo(OutputStream stream) {
        return new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
    }

    /** Returns whether a write failed because the reader closed the pipe, as {@code head} does. */
    public static boolean isBrokenPipe(UncheckedIOException e) {
        return e.getCause() != null && BrokenPipe.isCauseOf(e.getCause());
    }

    /**
     * Returns a console that discards output once the pipe is closed, so that the command still reaches its exit
     * status.
     */
    public Console ignoringBrokenPipe() {
        return new Console(
                in,
                rawOut,
                BrokenPipe.ignoredBy(out),
                err,
                outIsTerminal,
                errIsTerminal,
                columns,
                terminal,
                environment,
                stopRequest);
    }

    /** Returns a printer for standard output, in colour if that is a terminal and the environment allows it. */
    public Printer printer() {
        boolean colour = outIsTerminal
                && environment.getOrDefault("NO_COLOR", "").isEmpty()
                && !"dumb".equals(environment.get("TERM"));
        return new Printer(out, colour, columns);
    }

    /** Writes a line on standard error, after the program's name. */
    public void warn(String message) {
        say("dgmtap: " + message);
    }

    public void reportBug(Exception e) {
        warn(describeBug(e));
    }

    static String describeBug(Exception e) {
        return "internal error, please report it: " + e + " at "
                + Stream.of(e.getStackTrace()).limit(3).toList();
    }

    /** Writes a line on standard error, with control characters escaped. */
    public void say(String line) {
        writeToErr(Sanitiser.clean(line) + "\n");
    }

    /** Writes text on standard error unescaped, so it must not come from the wire. A failure to write is ignored. */
    public void writeToErr(String text) {
        PrintWriter quiet = new PrintWriter(err);
        quiet.write(text);
        quiet.flush();
    }
}
