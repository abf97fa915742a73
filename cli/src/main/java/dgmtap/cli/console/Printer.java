package dgmtap.cli.console;

import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;

/**
 * Builds and writes lines of text, for one thread at a time. Every method but {@link #raw} escapes control characters,
 * so that text from the wire cannot control the terminal. A failure to write is an {@link UncheckedIOException}.
 */
public final class Printer {
    private final Writer out;
    private final boolean colour;
    private final int columns;
    private final StringBuilder line = new StringBuilder();
    private Runnable beforeFlush = () -> {};

    public Printer(Writer out, boolean colour, int columns) {
        this.out = out;
        this.colour = colour;
        this.columns = columns;
    }

    public int columns() {
        return columns;
    }

    public Printer add(String text) {
        return add(Style.PLAIN, text);
    }

    public Printer add(Style style, String text) {
        String clean = Sanitiser.clean(text);
        line.append(colour ? style.paint(clean) : clean);
        return this;
    }

    /** Adds text that is padded or cut to a width in columns. */
    public Printer cell(Style style, String text, int width) {
        return add(style, Columns.fit(Sanitiser.clean(text), width));
    }

    public void endLine() {
        raw(line.toString().stripTrailing() + "\n");
        line.setLength(0);
    }

    public void line(String text) {
        add(text).endLine();
    }

    /** Writes text wrapped to the printer's width, with every line indented. */
    public void paragraph(int indent, Style style, String text) {
        for (String part : Columns.wrap(Sanitiser.clean(text), columns - indent)) {
            add(" ".repeat(indent)).add(style, part).endLine();
        }
    }

    /** Writes text unescaped. It is for JSON and XML, which do their own escaping. */
    public void raw(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sets what writes the text that a caller has held back. */
    public void beforeFlush(Runnable action) {
        beforeFlush = action;
    }

    public void flush() {
        beforeFlush.run();
        try {
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
