package dgmtap.replay.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The fields in which a live message differs from a recorded one. The order of a list is no difference. */
public final class Comparison {
    private static final String ABSENT = "nothing";

    private final List<Change> changes = new ArrayList<>();
    private final List<String> reorderedLists = new ArrayList<>();

    /**
     * One field that differs.
     *
     * @param path names joined by dots, with a number for an element of a list
     */
    public record Change(String path, String recorded, String live) {}

    Comparison(Node recorded, Node live) {
        compare("", recorded, live);
    }

    public List<Change> changes() {
        return changes;
    }

    /** The paths of the lists that have the same elements in another order. */
    public List<String> reorderedLists() {
        return reorderedLists;
    }

    private void compare(String path, Node recorded, Node live) {
        if (recorded.equals(live)) {
            return;
        }
        if (!recorded.value().equals(live.value())) {
            changes.add(new Change(path, recorded.display(), live.display()));
        } else if (recorded.isList()) {
            compareLists(path, recorded.children(), live.children());
        } else {
            compareGroups(path.isEmpty() ? "" : path + ".", recorded.children(), live.children());
        }
    }

    private void compareGroups(String prefix, List<Node> recorded, List<Node> live) {
        int before = changes.size();
        List<Node> unpaired = new ArrayList<>(live);
        List<Change> oneSided = new ArrayList<>();
        for (Node field : recorded) {
            unpaired.stream()
                    .filter(other -> other.name().equals(field.name()))
                    .findFirst()
                    .ifPresentOrElse(
                            other -> {
                                unpaired.remove(other);
                                compare(prefix + field.name(), field, other);
                            },
                            () -> oneSided.add(new Change(prefix + field.name(), field.display(), ABSENT)));
        }
        unpaired.forEach(field -> oneSided.add(new Change(prefix + field.name(), ABSENT, field.display())));
        // Which fields there are usually follows from another one, as when a refusal has none after its answer.
        if (changes.size() == before) {
            changes.addAll(oneSided);
        }
    }

    private void compareLists(String path, List<Node> recorded, List<Node> live) {
        List<Integer> lost = withoutEqual(recorded, live);
        List<Integer> added = withoutEqual(live, recorded);
        if (lost.isEmpty() && added.isEmpty()) {
            reorderedLists.add(path);
        }
        for (int i = 0; i < Math.max(lost.size(), added.size()); i++) {
            if (i >= added.size()) {
                changes.add(new Change(
                        path + "." + lost.get(i), recorded.get(lost.get(i)).display(), ABSENT));
            } else if (i >= lost.size()) {
                changes.add(new Change(
                        path + "." + added.get(i),
                        ABSENT,
                        live.get(added.get(i)).display()));
            } else {
                compare(path + "." + lost.get(i), recorded.get(lost.get(i)), live.get(added.get(i)));
            }
        }
    }

    /** Returns the indexes of the elements that have no equal in the other list. */
    private static List<Integer> withoutEqual(List<Node> elements, List<Node> others) {
        Map<Node, Integer> counts = new HashMap<>();
        others.forEach(other -> counts.merge(withSortedLists(other), 1, Integer::sum));
        return IntStream.range(0, elements.size())
                .filter(i -> counts.merge(withSortedLists(elements.get(i)), -1, Integer::sum) < 0)
                .boxed()
                .toList();
    }

    private static Node withSortedLists(Node node) {
        List<Node> children = new ArrayList<>();
        node.children().forEach(child -> children.add(withSortedLists(child)));
        if (node.isList()) {
            children.sort(Comparator.comparingInt(Node::hashCode));
        }
        return new Node(node.name(), node.value(), children);
    }
}
