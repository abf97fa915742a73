package dgmtap.ksy.tree;

import dgmtap.ksy.yaml.Yaml;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A user-defined type.
 *
 * @param name the id of its file and the names of the types around it, such as {@code dns::record}
 * @param topLevel the index of its file's top-level type, which is the type of {@code _root}
 * @param attributes the parameters, the sequence and the instances together, each at the index of its slot
 * @param littleEndian calculates the byte order, if {@code meta/endian} is a switch
 * @param toText the expression under {@code to-string}
 */
public record StructType(
        int index,
        String name,
        int topLevel,
        List<Attribute> params,
        List<Attribute> seq,
        List<Attribute> instances,
        List<Attribute> attributes,
        @Nullable Expr littleEndian,
        @Nullable Expr toText,
        Yaml.Mapping yaml) {

    public @Nullable Attribute attribute(String id) {
        for (Attribute attribute : attributes) {
            if (attribute.id().equals(id)) {
                return attribute;
            }
        }
        return null;
    }
}
