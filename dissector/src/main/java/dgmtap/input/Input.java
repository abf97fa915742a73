package dgmtap.input;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.ReadResult;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureReader;
import dgmtap.capture.DamagedCaptureException;
import dgmtap.capture.UnknownVersionException;
import dgmtap.compression.Compression;
import dgmtap.merge.PipeReader;
import dgmtap.text.SavedText;
import dgmtap.trace.Definition;
import dgmtap.trace.TraceReader;
import dgmtap.trace.TraceRecords;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * An opened capture or trace, compressed or not. Its header has been read, and {@link #readInto} reads the rest, once.
 */
public final class Input implements Closeable {
    private static final int MAGIC_BYTES = 4;
    private static final int HEAD_BYTES = 64;
    private static final int BUFFER_BYTES = 1 << 16;

    /** Advice for formats that cannot be read, by their first bytes in hex. */
    private static final Map<String, String> OTHER_FORMATS = Map.of(
            "02214c18", "it has the legacy format of lz4; pipe it in: lz4 -dc FILE | dgmtap check -",
            "425a68", "it is compressed with bzip2; pipe it in: bzip2 -dc FILE | dgmtap check -",
            "504b0304", "it is a zip archive; unpack the capture first",
            "474d4255", "it is a Network Monitor capture; convert it: editcap -F pcapng FILE OUT",
            "736e6f6f70", "it is a snoop capture; convert it: editcap -F pcapng FILE OUT",
            "0d0a0d0d0d0a", "it is a pcapng whose line ends were converted; copy it again in binary mode");

    private final Content content;
    private final Closeable unpacker;

    /** What the stream holds. The capture is null if that is a trace. */
    private record Content(
            @Nullable CaptureReader capture, Function<Analysis, ReadResult> reader, List<Definition> definitions) {
        Content(CaptureReader capture, Function<Analysis, ReadResult> reader) {
            this(capture, reader, List.of());
        }
    }

    private Input(Content content, Closeable unpacker) {
        this.content = content;
        this.unpacker = unpacker;
    }

    /**
     * Detects the format and reads the header. The caller must close the stream after reading.
     *
     * @throws UnreadableInputException if the stream is neither a capture nor a trace, or its header is damaged
     * @throws dgmtap.trace.InvalidTraceException if it starts like JSON, but is not a trace that this release reads
     */
    public static Input open(InputStream stream) throws IOException {
        return open(stream, null);
    }

    /**
     * Does the same as {@link #open(InputStream)}. Compressed data is read twice, and knowing the file avoids a
     * temporary copy.
     *
     * @param file the regular file that the stream reads from its start; null if there is none
     */
    public static Input open(InputStream stream, @Nullable Path file) throws IOException {
        InputStream in = buffered(stream);
        Compression compression = Compression.of(peek(in, MAGIC_BYTES));
        if (compression == null) {
            return new Input(readerOf(in), () -> {});
        }
        InputStream unpacked = compression.unpack(in, file);
        try {
            return new Input(readerOf(buffered(unpacked)), unpacked);
        } catch (IOException e) {
            unpacked.close();
            throw e;
        }
    }

    private static Content readerOf(InputStream in) throws IOException {
        try {
            // A live capture may send only its header, and then nothing for a long time.
            Bytes magic = peek(in, MAGIC_BYTES);
            if (CaptureReader.recognises(magic)) {
                CaptureReader capture = CaptureReader.open(magic, in);
                return new Content(capture, analysis -> PipeReader.read(capture, analysis));
            }
            Bytes head = peek(in, HEAD_BYTES);
            String text = SavedText.read(head).strip();
            text = text.isEmpty() ? SavedText.read(peek(in, BUFFER_BYTES)).strip() : text;
            if (text.startsWith("{") || text.startsWith("[")) {
                TraceRecords records = new TraceRecords(SavedText.open(in));
                return new Content(null, analysis -> TraceReader.readAll(records, analysis), records.definitions());
            }
            throw new UnreadableInputException(describe(head, text));
        } catch (DamagedCaptureException e) {
            throw new UnreadableInputException("its header is damaged: " + e.getMessage());
        } catch (UnknownVersionException | ZipException e) {
            throw new UnreadableInputException(String.valueOf(e.getMessage()));
        } catch (EOFException e) {
            throw new UnreadableInputException(String.valueOf(e.getMessage()));
        }
    }

    /**
     * Feeds the whole input to the analysis, and finishes it. Input that is only cut short gets a warning.
     *
     * @throws PartlyReadException if the input is damaged; the results from before the damage have been delivered
     */
    public Summary readInto(Analysis analysis) throws IOException {
        try (unpacker) {
            ReadResult result = content.reader.apply(analysis);
            if (result.damage() != null) {
                throw new PartlyReadException(result.damage(), result.summary());
            }
            return result.summary();
        }
    }

    /**
     * Returns an input that ends after this many packets, as if the capture had been stopped there.
     *
     * @throws UnreadableInputException if there is a limit, and the input is a trace
     */
    public Input first(long packetLimit) throws IOException {
        if (packetLimit == InputSource.NO_LIMIT) {
            return this;
        } else if (content.capture == null) {
            close();
            throw new UnreadableInputException("it is a trace, which has no packets to count; try -Y 'packet <= N'");
        }
        CaptureReader limited = new LimitedReader(content.capture, packetLimit);
        return new Input(new Content(limited, analysis -> PipeReader.read(limited, analysis)), unpacker);
    }

    /** Returns the reader of the packets, for use instead of {@link #readInto}; null if the input is a trace. */
    public @Nullable CaptureReader capture() {
        return content.capture;
    }

    /** Returns the definitions of protocols that a trace carries. A capture has none. */
    public List<Definition> definitions() {
        return content.definitions;
    }

    /** Frees what unpacking needs, which {@link #readInto} does too. The stream stays open. */
    @Override
    public void close() throws IOException {
        unpacker.close();
    }

    /** Whether these first bytes are those of a capture in any format, or of compressed data that may hold one. */
    static boolean mayBeCapture(Bytes head) {
        return CaptureReader.recognises(head)
                || Compression.of(head) != null
                || OTHER_FORMATS.keySet().stream().map(Bytes::fromHex).anyMatch(head::startsWith);
    }

    /** Says what an unreadable input seems to be, and what the user can do about it. */
    private static String describe(Bytes head, String text) {
        if (head.isEmpty()) {
            return "it is empty";
        } else if (Compression.of(head) != null) {
            return "it is compressed twice; unpack it once";
        } else if (Stream.of("fffe", "efbbbf").anyMatch(head.hex()::startsWith)
                && text.chars().anyMatch(c -> c == 0 || c == 2)) {
            return "it is binary data that was saved as text, as PowerShell's > does; capture with -w FILE instead";
        }
        boolean isText = text.chars().allMatch(c -> c >= ' ' || Character.isWhitespace(c));
        return OTHER_FORMATS.entrySet().stream()
                .filter(format -> head.hex().startsWith(format.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(
                        isText
                                ? "it is text, not a capture (pcap, pcapng) or a trace;"
                                        + " tcpdump writes a capture with -w FILE"
                                : "it is not a capture (pcap, pcapng) or a trace: it begins with "
                                        + head.first(8).hex());
    }

    private static InputStream buffered(InputStream in) {
        return new BufferedInputStream(in, BUFFER_BYTES);
    }

    private static Bytes peek(InputStream in, int byteCount) throws IOException {
        in.mark(byteCount);
        Bytes head = Bytes.wrap(in.readNBytes(byteCount));
        in.reset();
        return head;
    }
}
