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

/** A protocol between clients and a server. Whatever a subclass throws costs a finding, and not the run. */
public abstract class SimpleProtocol implements Protocol {
    /** From {@link #frameSize}: more bytes are needed to tell. */
    protected static final int INCOMPLETE = Framing.INCOMPLETE;
    /** The type of a frame that has none that the protocol knows. */
    protected static final String UNKNOWN = "UNKNOWN";

    private final String name;
    private final Vocabulary vocabulary;
    private final List<Rule> rules;

    /** The rules are those of its own that its checks report. */
    protected SimpleProtocol(String name, Vocabulary vocabulary, Rule... rules) {
        this.name = name;
        this.vocabulary = vocabulary;
        this.rules = List.of(rules);
    }

    /** Whether a connection is of this protocol, by the first bytes of each side. It is asked again as more come. */
    protected abstract boolean recognises(Bytes fromClient, Bytes fromServer);

    /**
     * The size of the frame that starts here, which may be more than is there yet. There is at least one byte.
     *
     * @throws MalformedException if these bytes start no frame
     */
    protected abstract int frameSize(Bytes bytes);

    /** Reads one frame, and gives {@link Cursor#identify} its type as soon as that is known. */
    protected abstract void decode(Cursor in, Origin origin);

    /** The checks of one connection. */
    protected Check newCheck() {
        return message -> {};
    }

    /**
     * For checks that compare connections: this is called once for each run, and its result once for each connection.
     */
    protected Supplier<Check> newChecks() {
        return this::newCheck;
    }

    protected Content.Interest interest(String type) {
        return Content.Interest.NOTABLE;
    }

    /** It never throws. */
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
