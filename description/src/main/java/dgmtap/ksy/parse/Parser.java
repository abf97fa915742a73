package dgmtap.ksy.parse;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.StructType;
import dgmtap.text.Words;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses one file or one message. If the bytes run out and more may come, each structure on the way down remembers
 * where it was. The next call goes on from there, so the total cost is linear however the bytes are divided.
 */
public final class Parser {
    private static final int MAX_INVALID = 100;

    final Description description;
    final Budget budget;

    private final ByteStream io;
    private final Struct root;
    private final boolean collectInvalid;
    private List<Mismatch> invalid = List.of();

    /**
     * Prepares to parse a structure of the given type.
     *
     * @param arguments a value for each parameter of the type
     * @param collectInvalid whether to note a failed validation and go on, rather than stop
     */
    public Parser(
            Description description, StructType type, List<Object> arguments, Limits limits, boolean collectInvalid) {
        if (arguments.size() != type.params().size()) {
            throw new IllegalArgumentException(
                    type.name() + " takes " + Words.count(type.params().size(), "argument"));
        }
        this.description = description;
        this.collectInvalid = collectInvalid;
        this.budget = new Budget(limits);
        this.io = new ByteStream(budget);
        this.root = new Struct(this, type, io, null, null, -1);
        root.root = root;
        for (int slot = 0; slot < arguments.size(); slot++) {
            root.fields[slot] = new Field(arguments.get(slot), null, 0, 0);
        }
    }

    /**
     * Parses, or goes on after {@code INCOMPLETE}. Returns null when the sequence of the root is read.
     *
     * @param data all bytes so far, from the first. The values are views of them.
     * @param more whether further bytes may come. If so, the stream ends where the parse does, once it is done.
     */
    public @Nullable Mismatch parse(Bytes data, boolean more) {
        budget.allowFor(data.size());
        io.supply(data, more);
        try {
            root.readSequence();
        } catch (Mismatch mismatch) {
            return mismatch;
        }
        if (more) {
            io.supply(data.slice(0, length()), false);
        }
        return null;
    }

    /** Returns the result, or what was read of it so far. */
    public Struct root() {
        return root;
    }

    /** Returns the number of bytes that were consumed. */
    public int length() {
        return (int) io.position();
    }

    /** Returns an estimate of the memory for the values so far. */
    public long allocatedBytes() {
        return budget.allocatedBytes();
    }

    /** Returns the first 100 failed validations, if they are collected. */
    public List<Mismatch> invalid() {
        return invalid;
    }

    void report(Mismatch failed) {
        if (!collectInvalid) {
            throw failed;
        } else if (invalid.size() < MAX_INVALID) {
            invalid = Stream.concat(invalid.stream(), Stream.of(failed)).toList();
        }
    }
}
