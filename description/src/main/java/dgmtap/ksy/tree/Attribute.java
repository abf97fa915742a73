package dgmtap.ksy.tree;

import dgmtap.ksy.yaml.Yaml;
import org.jspecify.annotations.Nullable;

/**
 * A parameter, a field of a sequence, or an instance.
 *
 * @param id its name, or {@code _unnamedN} for field N of a sequence if it has none
 * @param slot its index among the attributes of its type
 * @param condition the expression under {@code if}
 */
public record Attribute(
        String id, int slot, ValueType type, @Nullable Expr condition, Definition definition, Yaml.Mapping yaml) {}
