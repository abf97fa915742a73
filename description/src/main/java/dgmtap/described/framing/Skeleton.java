package dgmtap.described.framing;

import dgmtap.described.message.Layouts;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Extent;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.tree.StructType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a description to what one question needs, such as where a frame ends. A field with a size of its own is then
 * skipped as plain bytes, unless an expression that matters looks inside it. That saves time, and a fault inside such
 * a field cannot hide the end of the frame.
 *
 * <p>Of the validations, only {@code contents} and those of the fields that matter are kept.
 */
public final class Skeleton {
    private final Description description;
    /** The indexes of the types that must be parsed wherever they occur, and of the types that can hold them. */
    private final Set<Integer> wantedTypes;

    private final Set<Integer> visitedTypes = new HashSet<>();
    private final Set<Attribute> referenced = Collections.newSetFromMap(new IdentityHashMap<>());
    /** A queue rather than recursion, since a description may chain any number of types and instances. */
    private final List<Attribute> toVisit = new ArrayList<>();

    private Skeleton(Description description, Set<Integer> wantedTypes) {
        this.description = description;
        this.wantedTypes = new HashSet<>(wantedTypes);
    }

    /** Returns a description that reads as many bytes, and in which the given expressions keep their values. */
    public static Description of(Description description, Set<Integer> wantedTypes, List<Expr> expressions) {
        Skeleton skeleton = new Skeleton(description, wantedTypes);
        skeleton.addHolders();
        skeleton.visitType(description.root());
        expressions.forEach(skeleton::visit);
        while (!skeleton.toVisit.isEmpty()) {
            skeleton.visitAttribute(skeleton.toVisit.remove(skeleton.toVisit.size() - 1));
        }
        return new Description(
                description.types().stream().map(skeleton::reduce).toList());
    }

    private void addHolders() {
        for (boolean hasGrown = !wantedTypes.isEmpty(); hasGrown; ) {
            hasGrown = false;
            for (StructType type : description.types()) {
                boolean holds = type.seq().stream()
                        .anyMatch(
                                field -> field.definition() instanceof Definition.Read read && isWanted(read.layout()));
                hasGrown |= holds && wantedTypes.add(type.index());
            }
        }
    }

    private boolean isWanted(@Nullable Layout layout) {
        if (layout instanceof Layout.Switch choice) {
            return isWanted(choice.otherwise()) || choice.cases().stream().anyMatch(each -> isWanted(each.layout()));
        }
        return layout instanceof Layout.Nested nested && wantedTypes.contains(nested.type());
    }

    private void visitType(StructType type) {
        if (visitedTypes.add(type.index())) {
            visit(type.littleEndian());
            toVisit.addAll(type.seq());
        }
    }

    private void visitAttribute(Attribute attribute) {
        visit(attribute.condition());
        Definition definition = reduce(attribute).definition();
        if (definition instanceof Definition.Computed computed) {
            visit(computed.value());
        } else if (definition instanceof Definition.Read read) {
            visit(read.limit());
            visit(read.position());
            visit(read.stream());
            read.validations().forEach(validation -> visit(validation.condition()));
            visitLayout(read.layout());
        }
    }

    private void visitLayout(@Nullable Layout layout) {
        Extent extent = Layouts.extentOf(layout);
        if (extent != null) {
            visit(extent.size());
            visit(extent.processing() == null ? null : extent.processing().argument());
        }
        if (layout instanceof Layout.Nested nested) {
            nested.arguments().forEach(this::visit);
            visit(nested.parent());
            visitType(description.type(nested.type()));
        } else if (layout instanceof Layout.Switch choice) {
            visit(choice.on());
            for (Layout.Case each : choice.cases()) {
                visit(each.value());
                visitLayout(each.layout());
            }
            visitLayout(choice.otherwise());
        }
    }

    private void visit(@Nullable Expr expr) {
        if (expr instanceof Expr.Operation operation) {
            operation.operands().forEach(this::visit);
        } else if (expr instanceof Expr.Member member) {
            visit(member.target());
            Attribute attribute = description.type(member.owner()).attributes().get(member.slot());
            if (referenced.add(attribute)) {
                toVisit.add(attribute);
            }
        }
    }

    private StructType reduce(StructType type) {
        List<Attribute> seq = type.seq().stream().map(this::reduce).toList();
        List<Attribute> attributes = new ArrayList<>(type.attributes());
        seq.forEach(field -> attributes.set(field.slot(), field));
        return new StructType(
                type.index(),
                type.name(),
                type.topLevel(),
                type.params(),
                seq,
                type.instances(),
                List.copyOf(attributes),
                type.littleEndian(),
                type.toText(),
                type.yaml());
    }

    private Attribute reduce(Attribute attribute) {
        if (referenced.contains(attribute)
                || attribute.yaml().has("contents")
                || !(attribute.definition() instanceof Definition.Read read)) {
            return attribute;
        }
        // The condition of repeat-until looks at each item.
        Layout layout = read.repeat() == Definition.Repeat.UNTIL ? read.layout() : reduce(read.layout());
        Definition reduced =
                new Definition.Read(layout, read.repeat(), read.limit(), read.position(), read.stream(), List.of());
        return new Attribute(
                attribute.id(), attribute.slot(), attribute.type(), attribute.condition(), reduced, attribute.yaml());
    }

    private Layout reduce(Layout layout) {
        if (layout instanceof Layout.Switch choice) {
            List<Layout.Case> cases = choice.cases().stream()
                    .map(each -> new Layout.Case(each.value(), reduce(each.layout())))
                    .toList();
            Layout otherwise = choice.otherwise() == null ? null : reduce(choice.otherwise());
            return otherwise instanceof Layout.Raw
                            && cases.stream().allMatch(each -> each.layout().equals(otherwise))
                    ? otherwise
                    : new Layout.Switch(choice.on(), cases, otherwise);
        }
        Extent extent = Layouts.extentOf(layout);
        return extent == null || isWanted(layout)
                ? layout
                : new Layout.Raw(
                        new Extent(extent.size(), extent.toEnd(), extent.terminator(), extent.padding(), null));
    }
}
