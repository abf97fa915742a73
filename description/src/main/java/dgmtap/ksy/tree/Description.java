package dgmtap.ksy.tree;

import java.util.List;

/** All types of a description and of its imports. Types refer to each other by their index in this list. */
public record Description(List<StructType> types) {
    /** Returns the top-level type of the main file. */
    public StructType root() {
        return types.get(0);
    }

    public StructType type(int index) {
        return types.get(index);
    }
}
