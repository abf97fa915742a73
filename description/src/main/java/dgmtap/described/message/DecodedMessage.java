package dgmtap.described.message;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.described.keys.Formula;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.described.keys.RuleKeys;
import dgmtap.field.Field;
import dgmtap.filter.PrunableContent;
import dgmtap.finding.CommonRules;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Expr;
import dgmtap.stream.Side;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One frame, parsed by its description. The field tree and the summary are made on demand. Expressions fill caches in
 * the parsed structures, so the methods that evaluate any are synchronized.
 */
public final class DecodedMessage implements PrunableContent {
    private static final int MAX_SHORT_CHAIN = 16;

    private final Decoder decoder;
    private final ProtocolKeys keys;
    private final Bytes frame;
    private final List<Object> arguments;
    private final Struct root;
    private final List<Struct> structures;
    private final List<Violation> violations = new ArrayList<>(0);
    private final boolean isComplete;
    private final int decodedByteCount;
    private final long heldBytes;
    private final String type;
    private @Nullable List<Field> fields;
    /** Whether it has deep structures whose shown values are still to be evaluated. */
    private boolean hasLongChains;

    DecodedMessage(Decoder decoder, Bytes frame, Side sender, boolean isDatagram, String phase) {
        this.decoder = decoder;
        this.keys = decoder.keys();
        this.frame = frame;
        this.arguments = keys.parameters().arguments(sender, isDatagram, phase);
        Parser parser = Decoder.newParser(keys.description(), arguments);
        Mismatch failure = parser.parse(frame, false);
        this.isComplete = failure == null;
        this.decodedByteCount = failure == null
                ? parser.length()
                : FieldRanges.within(failure.start(), failure.end(), frame.size())
                        .start();
        this.root = parser.root();
        Structures walk = new Structures(root, isComplete);
        this.structures = walk.all();
        this.heldBytes = frame.size() + parser.allocatedBytes();
        this.hasLongChains = walk.deepest() > MAX_SHORT_CHAIN;
        addFirstMismatch(parser.invalid(), failure, walk.failure(), isDatagram);
        this.type = findType(decoder.typeNames());
        if (violations.isEmpty() && decodedByteCount < frame.size()) {
            violations.add(new Violation(
                    CommonRules.TRAILING_BYTES,
                    "has " + Words.count(frame.size() - decodedByteCount, "byte") + " after its last field",
                    "",
                    new ByteRange(decodedByteCount, frame.size()),
                    null,
                    null));
        }
    }

    /** One cause gives one finding: what fails after the first fault may follow from it. */
    private void addFirstMismatch(
            List<Mismatch> invalid, @Nullable Mismatch inSequence, @Nullable Mismatch inInstance, boolean isDatagram) {
        if (!invalid.isEmpty()) {
            violations.add(Violation.of(invalid.get(0), frame.size()));
        } else if (inSequence != null) {
            violations.add(Violation.of(inSequence, frame.size()));
        } else if (inInstance != null && inInstance.kind() == Mismatch.Kind.TRUNCATED && !isDatagram) {
            violations.add(Violation.mistake(
                    null, inInstance.path() + " lies beyond the frame, which ends where the root's seq ends"));
        } else if (inInstance != null) {
            violations.add(Violation.of(inInstance, frame.size()));
        }
    }

    /** The last structure that gives a type decides, so that an inner one can be more exact than the root. */
    private String findType(TypeNames names) {
        for (int i = structures.size() - 1; i >= 0 && !names.isEmpty(); i--) {
            Struct struct = structures.get(i);
            Formula formula = keys.of(struct.type()).type();
            Object value = formula == null ? null : evaluate(struct, formula);
            if (formula != null && value != null) {
                if (value instanceof EnumValue member && member.label() == null) {
                    addUnknownType(struct, formula, member);
                }
                return names.nameOf(value);
            }
        }
        return names.isEmpty() || violations.isEmpty() ? TypeNames.UNNAMED : TypeNames.UNKNOWN;
    }

    private void addUnknownType(Struct struct, Formula formula, EnumValue value) {
        String id = formula.ownMember();
        if (violations.isEmpty()) {
            violations.add(new Violation(
                    CommonRules.UNKNOWN_TYPE,
                    "has the " + (id == null ? "type" : id) + " " + value + ", which " + keys.name() + " does not list",
                    "",
                    rangeOf(struct, id == null ? null : struct.type().attribute(id)),
                    null,
                    null));
        }
    }

    private @Nullable ByteRange rangeOf(Struct struct, @Nullable Attribute attribute) {
        dgmtap.ksy.parse.Field field = attribute == null ? null : Structures.fieldOf(struct, attribute);
        return field == null || field.layout() == null ? null : FieldRanges.of(field, frame.size());
    }

    /** An expression that fails on a sound message is the description's mistake. */
    private @Nullable Object evaluate(Struct struct, Formula formula) {
        try {
            return struct.evaluate(formula.expr());
        } catch (Mismatch e) {
            if (violations.isEmpty()) {
                violations.add(Violation.mistake(formula.location(), String.valueOf(e.getMessage())));
            }
            return null;
        }
    }

    /** Returns the value of an expression of the root type, or null if it has none. */
    public synchronized @Nullable Object valueOf(Formula formula) {
        return evaluate(root, formula);
    }

    /** Whether a condition of the root type is true. */
    public boolean meets(Formula condition) {
        return Boolean.TRUE.equals(valueOf(condition));
    }

    /** Whether the message fits its layout to the last byte, and meets a condition that need not apply to it. */
    public synchronized boolean isExactAndMeets(Expr condition) {
        return isExact() && Boolean.TRUE.equals(Structures.valueOf(root, condition));
    }

    /** Returns the description's rules that the message breaks. Only a message that fits its layout is checked. */
    public synchronized List<Violation> brokenRules() {
        List<Violation> broken = new ArrayList<>(0);
        for (Struct struct : isExact() ? structures : List.<Struct>of()) {
            List<RuleKeys> rules = keys.of(struct.type()).rules();
            for (int i = 0; i < rules.size(); i++) {
                RuleKeys rule = rules.get(i);
                if (Boolean.TRUE.equals(evaluate(struct, rule.when()))
                        && broken.stream().noneMatch(other -> other.rule().equals(rule.rule()))) {
                    String says = new SummaryWriter(keys).write(rule.says(), struct);
                    broken.add(new Violation(rule.rule(), says, "", rangeOf(struct, rule.field()), null, null));
                }
            }
        }
        return broken;
    }

    /** Evaluates {@code next-phase} and {@code stop}, so that one that fails is among the {@link #violations}. */
    public synchronized void checkPhaseChanges() {
        for (Struct struct : structures) {
            List<Formula> formulas = keys.of(struct.type()).phaseFormulas();
            for (int i = 0; i < formulas.size(); i++) {
                evaluate(struct, formulas.get(i));
            }
        }
    }

    /** Returns what is wrong with its layout, or with an expression that was evaluated on it: one thing at most. */
    public synchronized List<Violation> violations() {
        return List.copyOf(violations);
    }

    /** Whether it is of a known type, and fits its layout to the last byte. */
    public synchronized boolean isExact() {
        return violations.isEmpty();
    }

    /** Whether all of its fields could be read, valid or not. */
    public boolean isComplete() {
        return isComplete;
    }

    /** Returns the name of its first field, or an empty text if it has none. */
    public synchronized String firstFieldName() {
        for (Attribute attribute : root.type().seq()) {
            if (Structures.fieldOf(root, attribute) != null) {
                return attribute.id();
            }
        }
        return "";
    }

    int decodedByteCount() {
        return decodedByteCount;
    }

    @Override
    public long heldBytes() {
        return heldBytes;
    }

    @Override
    public String type() {
        return type;
    }

    @Override
    public synchronized List<Field> fields() {
        if (fields == null) {
            evaluateShownValues();
            fields = new FieldTreeBuilder(keys, frame, structures).build(root, isComplete);
        }
        return fields;
    }

    @Override
    public synchronized List<Field> fieldsLeadingTo(String path) {
        if (fields != null || path.endsWith(FieldTreeBuilder.TRAILING) || path.endsWith(FieldTreeBuilder.UNDECODED)) {
            return fields();
        }
        evaluateShownValues();
        return new FieldTreeBuilder(keys, frame, List.of()).buildPruned(root, decoder.routesTo(path));
    }

    @Override
    public synchronized String summary() {
        evaluateShownValues();
        return new SummaryWriter(keys).write(root);
    }

    /** The innermost come first, so that a long chain, such as the labels of a name, needs no deep recursion. */
    private void evaluateShownValues() {
        if (!hasLongChains) {
            return;
        }
        hasLongChains = false;
        for (int i = structures.size() - 1; i >= 0; i--) {
            Attribute shown = keys.of(structures.get(i).type()).show();
            if (shown != null) {
                Structures.fieldOf(structures.get(i), shown);
            }
        }
    }

    /** Returns the fields that rightly differ from one run to the next, as paths for {@link Field#find}. */
    public synchronized Set<String> varyingFields() {
        FieldTreeBuilder builder = new FieldTreeBuilder(keys, frame, structures);
        return builder.varyingPaths(builder.build(root, isComplete));
    }

    /** Equal messages decode alike, so a store may keep the frame alone and decode it again. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DecodedMessage that
                && keys.equals(that.keys)
                && frame.equals(that.frame)
                && arguments.equals(that.arguments);
    }

    @Override
    public int hashCode() {
        return Objects.hash(frame, arguments);
    }
}
