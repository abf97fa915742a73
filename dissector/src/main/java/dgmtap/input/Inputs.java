package dgmtap.input;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.Summary;
import dgmtap.trace.Definition;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** All that one command reads. */
public final class Inputs implements Closeable {
    private final InputStream stream;
    private final Input input;

    private Inputs(InputStream stream, Input input) {
        this.stream = stream;
        this.input = input;
    }

    /** Detects the format and reads the header. It throws what {@link Input#open} throws. */
    public static Inputs open(List<? extends InputSource> sources) throws IOException {
        if (sources.size() > 1) {
            throw new UnreadableInputException("only one file can be read at a time");
        }
        InputStream stream = sources.get(0).open();
        try {
            return new Inputs(
                    stream,
                    Input.open(stream, sources.get(0).file())
                            .first(sources.get(0).packetLimit()));
        } catch (IOException e) {
            stream.close();
            throw e;
        }
    }

    /** Does what {@link Input#definitions} does. */
    public List<Definition> definitions() {
        return input.definitions();
    }

    /** Does what {@link Input#readInto} does. */
    public Summary readInto(Analysis analysis) throws IOException {
        return input.readInto(analysis);
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
