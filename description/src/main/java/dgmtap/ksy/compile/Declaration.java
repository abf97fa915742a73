package dgmtap.ksy.compile;

import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.yaml.Yaml;
import java.math.BigInteger;
import java.util.List;

/** An attribute whose name is known, and whose type and definition are worked out when they are first needed. */
final class Declaration {
    enum Kind {
        PARAMETER,
        FIELD,
        INSTANCE
    }

    final Scope scope;
    final Kind kind;
    final String id;
    final int slot;
    final Yaml.Mapping yaml;
    final Memo<ValueType> type;
    final Memo<BigInteger> bitSize;

    Declaration(Scope scope, Kind kind, String id, int slot, Yaml.Mapping yaml) {
        this.scope = scope;
        this.kind = kind;
        this.id = id;
        this.slot = slot;
        this.yaml = yaml;
        this.type = new Memo<>(() -> yaml.error(
                "the type of " + id + " depends on itself", "end the cycle, or state the type with .as<...>"));
        this.bitSize = new Memo<>(() -> yaml.error("the size of " + id + " depends on itself", "write the number"));
    }

    boolean isComputed() {
        return kind == Kind.INSTANCE && yaml.has("value");
    }

    /** Returns the nodes that name what is read: the one under {@code type}, or the cases of its switch. */
    List<Yaml> typeNames() {
        Yaml named = yaml.get("type");
        if (named instanceof Yaml.Mapping choice) {
            return choice.require("cases").mapping().entries().stream()
                    .map(Yaml.Entry::value)
                    .toList();
        }
        return named == null ? List.of() : List.of(named);
    }
}
