package dgmtap.ksy.compile;

import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Integers;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Words;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A user-defined type while it is compiled: the names that it declares, and the look-up of names from within it. */
final class Scope {
    private static final int MAX_TYPES = 5_000;
    private static final int MAX_NAME_LENGTH = 500;
    private static final Set<String> KEYS =
            Set.of("meta", "doc", "doc-ref", "params", "seq", "instances", "types", "enums", "to-string");

    final Yaml.Mapping yaml;
    final ValueType.StructOf type;
    final Scope topLevel;
    final Meta meta;
    final Map<String, Declaration> attributes = new LinkedHashMap<>();
    /** The attributes of the same file that read this type. They decide the type of its {@code _parent}. */
    final Set<Declaration> users = new LinkedHashSet<>();

    final Memo<ValueType> parentType;
    final Memo<BigInteger> bitSize;

    private final String id;
    private final @Nullable Scope outer;
    private final Map<String, Scope> files;
    private final Map<String, Scope> types = new HashMap<>();
    private final Map<String, EnumType> enums = new HashMap<>();
    private final Map<String, Map<String, EnumValue>> enumMembers = new HashMap<>();

    /** Declares a type and those within it, and adds them to {@code all}. {@code files} has the top-level types. */
    Scope(String id, Yaml.Mapping yaml, @Nullable Scope outer, Map<String, Scope> files, List<Scope> all) {
        yaml.allowOnly(KEYS);
        this.id = id;
        this.yaml = yaml;
        this.outer = outer;
        this.files = files;
        this.type = new ValueType.StructOf(all.size(), outer == null ? id : outer.type.name() + "::" + id);
        this.topLevel = outer == null ? this : outer.topLevel;
        Meta inherited = outer == null ? Meta.NONE : outer.meta;
        this.meta =
                yaml.has("meta") ? inherited.overriddenBy(yaml.require("meta").mapping()) : inherited;
        this.parentType = new Memo<>(
                () -> yaml.error("the type of _parent in " + id + " depends on itself", "state it with .as<...>"));
        this.bitSize = new Memo<>(() -> yaml.error(id + " contains itself, so it has no size", "write the number"));
        if (all.size() == MAX_TYPES) {
            throw yaml.error("there are over " + Words.number(MAX_TYPES) + " types", "use fewer");
        } else if (type.name().length() > MAX_NAME_LENGTH) {
            throw yaml.error("the full name of this type is too long", "shorten it, or nest fewer types");
        }
        all.add(this);
        declareAttributes();
        yaml.entriesOf("enums").forEach(this::declareEnum);
        for (Yaml.Entry entry : yaml.entriesOf("types")) {
            String name = Names.of(entry.key());
            types.put(name, new Scope(name, entry.value().mapping(), this, files, all));
        }
    }

    private void declareAttributes() {
        for (Yaml param : yaml.itemsOf("params")) {
            Yaml name = param.mapping().require("id");
            declare(Declaration.Kind.PARAMETER, Names.of(name), name, param);
        }
        List<Yaml> seq = yaml.itemsOf("seq");
        for (int i = 0; i < seq.size(); i++) {
            Yaml field = seq.get(i);
            Yaml name = field.mapping().get("id");
            declare(Declaration.Kind.FIELD, name == null ? "_unnamed" + i : Names.of(name), field, field);
        }
        for (Yaml.Entry entry : yaml.entriesOf("instances")) {
            declare(Declaration.Kind.INSTANCE, Names.of(entry.key()), entry.key(), entry.value());
        }
    }

    private void declare(Declaration.Kind kind, String name, Yaml at, Yaml body) {
        Declaration earlier =
                attributes.put(name, new Declaration(this, kind, name, attributes.size(), body.mapping()));
        if (earlier != null) {
            throw at.error(
                    name + " is already defined on line "
                            + earlier.yaml.location().line(),
                    "rename one");
        }
    }

    private void declareEnum(Yaml.Entry definition) {
        String name = Names.of(definition.key());
        String fullName = type.name() + "::" + name;
        Map<Number, EnumValue> byNumber = new LinkedHashMap<>();
        Map<String, EnumValue> byLabel = new HashMap<>();
        for (Yaml.Entry entry : definition.value().mapping().entries()) {
            BigInteger number = Integers.parse(entry.key().value());
            if (number == null) {
                throw entry.key().error("the key of an enum's member must be an integer", "write \"1: name\"");
            }
            String label = Names.of(entry.value() instanceof Yaml.Mapping map ? map.require("id") : entry.value());
            EnumValue member = new EnumValue(fullName, Integers.narrow(number), label);
            if (byNumber.put(member.number(), member) != null || byLabel.put(label, member) != null) {
                throw entry.key().error(name + " already has the name " + label + " or its number", "change one");
            }
        }
        enums.put(name, new EnumType(fullName, Collections.unmodifiableMap(byNumber)));
        enumMembers.put(name, byLabel);
    }

    List<Declaration> declared(Declaration.Kind kind) {
        return attributes.values().stream()
                .filter(attribute -> attribute.kind == kind)
                .toList();
    }

    Scope type(List<String> path, Yaml at) {
        Scope found = findType(path);
        if (found == null) {
            Set<String> known = new HashSet<>(files.keySet());
            known.addAll(BuiltInType.COMMON_NAMES);
            for (Scope scope = this; scope != null; scope = scope.outer) {
                known.addAll(scope.types.keySet());
            }
            String name = String.join("::", path);
            throw at.error(
                    "there is no type " + name,
                    DescriptionException.suggest(name, known, "define it under types, or import its file"));
        }
        return found;
    }

    private @Nullable Scope findType(List<String> path) {
        String first = path.get(0);
        for (Scope scope = this; scope != null; scope = scope.outer) {
            Scope found = descend(scope.types.get(first), path);
            if (found == null && scope.id.equals(first)) {
                found = descend(scope, path);
            }
            if (found != null) {
                return found;
            }
        }
        return descend(files.get(first), path);
    }

    /** Follows a path. Each name is looked for in the type before it, and then in the types around that. */
    private static @Nullable Scope descend(@Nullable Scope first, List<String> path) {
        Scope scope = first;
        for (int i = 1; i < path.size() && scope != null; i++) {
            while (!scope.types.containsKey(path.get(i)) && scope.outer != null) {
                scope = scope.outer;
            }
            scope = scope.types.get(path.get(i));
        }
        return scope;
    }

    EnumType enumType(List<String> path, Yaml at) {
        return Objects.requireNonNull(ownerOfEnum(path, at).enums.get(path.get(path.size() - 1)));
    }

    Expr enumMember(List<String> path, String label, Yaml at) {
        String name = path.get(path.size() - 1);
        Map<String, EnumValue> members = ownerOfEnum(path, at).enumMembers.getOrDefault(name, Map.of());
        EnumValue member = members.get(label);
        if (member == null) {
            throw at.error(
                    "the enum " + name + " has no member " + label,
                    DescriptionException.suggest(label, members.keySet(), "add it to the enum"));
        }
        return new Expr.Constant(member, enumType(path, at));
    }

    private Scope ownerOfEnum(List<String> path, Yaml at) {
        String name = path.get(path.size() - 1);
        Set<String> known = new HashSet<>();
        Scope scope = path.size() == 1 ? this : type(path.subList(0, path.size() - 1), at);
        for (; scope != null; scope = path.size() == 1 ? scope.outer : null) {
            if (scope.enums.containsKey(name)) {
                return scope;
            }
            known.addAll(scope.enums.keySet());
        }
        throw at.error("there is no enum " + name, DescriptionException.suggest(name, known, "define it under enums"));
    }
}
