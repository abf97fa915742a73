package dgmtap.simple;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.finding.Rule;
import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Vocabulary;
import java.util.List;
import java.util.function.Supplier;

/**
 * The base class for a protocol between clients and a server. A subclass implements {@link #recognises},
 * {@link #frameSize} and {@link #decode}, and may override {@link #newCheck}.
 *
 * <p>Those methods may be called from several threads, so keep all state in the {@link Check}. An exception from them
 * becomes a {@code plugin-failed} finding, and the run goes on.
 */
public abstract class SimpleProtocol implements Protocol {
    /** For {@link #frameSize} to return when more bytes are needed to tell the size. */
    protected static final int INCOMPLETE = Framing.INCOMPLETE;
    /** The message type of a frame whose type the protocol does not know. */
    protected static final String UNKNOWN = "UNKNOWN";

    private final String name;
    private final Vocabulary vocabulary;
    private final List<Rule> rules;

    /**
     * Describes the protocol.
     *
     * @param name its name in output, in filters and for {@code --decode-as}
     * @param vocabulary its message types and field names, for filters
     * @param rules the rules that its checks report, apart from {@link dgmtap.finding.CommonRules}
     */
    protected SimpleProtocol(String name, Vocabulary vocabulary, Rule... rules) {
        this.name = name;
        this.vocabulary = vocabulary;
        this.rules = List.of(rules);
    }

    /**
     * Whether a connection is of this protocol, given the first bytes of each side, up to 1,024. Either may be empty.
     * After false, it is called again when more bytes arrive.
     */
    protected abstract boolean recognises(Bytes fromClient, Bytes fromServer);

    /**
     * Returns the size of the frame that starts at the first byte, header included, or {@link #INCOMPLETE}. The size
     * may exceed the number of bytes given.
     *
     * @param bytes at least one byte
     * @throws MalformedException if the bytes cannot be the start of a frame
     */
    protected abstract int frameSize(Bytes bytes);

    /**
     * Reads the fields of one frame, and calls {@link Cursor#identify} as soon as its type is known. Bytes that are
     * left unread become a {@code trailing-bytes} finding.
     *
     * @throws MalformedException if the frame does not fit its layout
     */
    protected abstract void decode(Cursor in, Origin origin);

    /**
     * Whether a UDP flow on any port is of this protocol, given one of its datagrams. It is called only if {@link
     * #transports} has UDP. The default leaves it to the ports.
     */
    protected boolean recognisesDatagram(Bytes datagram) {
        return false;
    }

    /** Returns a new check, which holds the state of one connection. The default checks nothing. */
    protected Check newCheck() {
        return message -> {};
    }

    /**
     * Returns the factory of checks for one run, which is called once for each connection. Override this rather than
     * {@link #newCheck} if the checks of different connections share state.
     */
    protected Supplier<Check> newChecks() {
        return this::newCheck;
    }

    /** Returns how prominently to show messages of a type, which may be {@link #UNKNOWN}. */
    protected Content.Interest interest(String type) {
        return Content.Interest.NOTABLE;
    }

    /** Decodes one frame without checking it. It never throws: see {@link Reading#isUnderstood}. */
    public final Reading read(Bytes frame, Origin origin) {
        return new Reading(this, frame, origin);
    }

    @Override
    public final List<String> names() {
        return List.of(name);
    }

    @Override
    public final Framing framing() {
        return new SimpleFraming(this);
    }

    @Override
    public final Inspector newInspector() {
        return new SimpleInspector(this);
    }

    @Override
    public final Content describe(String protocolName, String revision, FrameEvent frame) {
        return read(frame.bytes(), Origin.of(frame));
    }

    @Override
    public final Vocabulary vocabulary() {
        return vocabulary;
    }

    @Override
    public final List<Rule> rules() {
        return rules;
    }
}
