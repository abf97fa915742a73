package dgmtap.described.message;

import dgmtap.described.keys.Formula;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.StructType;
import dgmtap.protocol.Vocabulary;
import dgmtap.text.Sanitiser;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Turns the values of {@code type} expressions into the names of message types. */
final class TypeNames {
    /** The type of a frame whose enum has no label for its number, or that ends before its type. */
    static final String UNKNOWN = "UNKNOWN";
    /** The type of a message for which the description gives none. */
    static final String UNNAMED = "MESSAGE";

    /** Stands for a name from the wire that is unfit to show, or is one too many. */
    private static final String OTHER = "OTHER";

    private static final int MAX_NAMES_FROM_WIRE = 1024;
    private static final Pattern FIT_NAME = Pattern.compile("[\\w.-]{1,40}");

    private final Map<String, String> stated = new HashMap<>();
    private final Set<String> fromWire = ConcurrentHashMap.newKeySet();
    private boolean isOpenEnded;

    TypeNames(ProtocolKeys keys) {
        for (StructType type : keys.description().types()) {
            Formula formula = keys.of(type).type();
            if (formula != null) {
                collect(formula.expr());
            }
        }
    }

    private void collect(Expr expr) {
        if (expr.type() instanceof EnumType type) {
            type.members().values().forEach(member -> state(member.toString()));
        } else if (expr instanceof Expr.Constant constant) {
            state(constant.value().toString());
        } else if (expr instanceof Expr.Operation choice && choice.operator() == Operator.IF) {
            choice.operands().subList(1, 3).forEach(this::collect);
        } else {
            isOpenEnded = true;
        }
    }

    private void state(String name) {
        stated.put(name, Sanitiser.clean(name.toUpperCase(Locale.ROOT)));
    }

    /** Whether the description gives no type for any message. */
    boolean isEmpty() {
        return stated.isEmpty() && !isOpenEnded;
    }

    /** Returns the names that a filter may compare the type with. */
    Set<String> all() {
        Set<String> all = new TreeSet<>(stated.values());
        all.add(isOpenEnded ? Vocabulary.ANY_TYPE : UNNAMED);
        return all;
    }

    String nameOf(Object value) {
        if (value instanceof EnumValue member && member.label() == null) {
            return UNKNOWN;
        }
        String text = value.toString();
        String name = stated.get(text);
        if (name != null) {
            return name;
        } else if (!FIT_NAME.matcher(text).matches()) {
            return OTHER;
        }
        name = text.toUpperCase(Locale.ROOT);
        if (fromWire.size() < MAX_NAMES_FROM_WIRE) {
            fromWire.add(name);
        }
        return fromWire.contains(name) ? name : OTHER;
    }
}
