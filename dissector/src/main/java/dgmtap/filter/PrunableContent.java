package dgmtap.filter;

import dgmtap.field.Field;
import dgmtap.protocol.Content;
import java.util.List;

/**
 * Content that can build a part of its field tree much faster than the whole. Filters and columns use that. Any thread
 * may call its methods.
 */
public interface PrunableContent extends Content {
    /**
     * Returns a tree with every field at this path, whole and inside its ancestors. The path {@code a.b} is any b
     * inside an a. Other fields may be missing, and so may what an edit needs.
     */
    List<Field> fieldsLeadingTo(String path);

    /** Returns an estimate of the memory that it holds. */
    long heldBytes();
}
