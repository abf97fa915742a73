package dgmtap.ksy.dump;

import dgmtap.ksy.parse.Field;
import java.io.IOException;

/** Takes parsed values in order. A name is an attribute's id, {@code [n]} for an item, or "" for the root. */
interface TreeWriter {
    /** Starts a structure or an array. */
    void open(String name, Field field) throws IOException;

    void close(Field field) throws IOException;

    void leaf(String name, Field field) throws IOException;
}
