package dgmtap.ksy.yaml;

import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Builds nodes from the YAML parser's events, so tags construct nothing. One reader reads all files of a description,
 * and its limits hold for them together. An alias counts as much as what it stands for.
 */
public final class YamlReader {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_NODES = 50_000;
    private static final int MAX_CHARACTERS = 2 << 20;

    private record Anchored(Yaml node, int nodes, int characters, int height) {}

    private int nodes;
    private int characters;

    public Yaml read(String file, String text) {
        LoadSettings settings =
                LoadSettings.builder().setBufferSize(text.length() + 2).build();
        String body = text.startsWith("\uFEFF") ? text.substring(1) : text;
        Document document = new Document(file, new ParserImpl(settings, new StreamReader(settings, body)));
        try {
            return document.read();
        } catch (MarkedYamlEngineException e) {
            int line = e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(document.line);
            throw new DescriptionException(
                    new Location(file, line),
                    "this is not YAML: " + e.getProblem(),
                    "check the indentation, and put quotes around a value that has \": \" or starts with a symbol");
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw new DescriptionException(
                    new Location(file, document.line),
                    "this is not YAML: " + e.getMessage(),
                    "give a .ksy file that is text in UTF-8");
        }
    }

    private final class Document {
        private final String file;
        private final ParserImpl events;
        private final Map<String, Anchored> anchors = new HashMap<>();
        private int line = 1;
        private int deepest;

        Document(String file, ParserImpl events) {
            this.file = file;
            this.events = events;
        }

        Yaml read() {
            events.next();
            if (events.next().getEventId() == Event.ID.StreamEnd) {
                return new Yaml.Scalar(new Location(file, 1), "", true);
            }
            Yaml root = node(0);
            events.next();
            Event after = events.next();
            if (after.getEventId() != Event.ID.StreamEnd) {
                throw new DescriptionException(locate(after), "a second YAML document starts", "give it its own file");
            }
            return root;
        }

        private Location locate(Event event) {
            line = event.getStartMark().map(mark -> mark.getLine() + 1).orElse(line);
            return new Location(file, line);
        }

        private Yaml node(int depth) {
            NodeEvent event = (NodeEvent) events.next();
            Location at = locate(event);
            if (event instanceof AliasEvent alias) {
                Anchored target = anchors.get(alias.getAlias().getValue());
                if (target == null) {
                    throw new DescriptionException(
                            at, "this alias names no complete anchor", "define the anchor above");
                }
                count(at, target.nodes(), target.characters(), depth + target.height());
                return target.node();
            }
            int nodesBefore = nodes;
            int charactersBefore = characters;
            int deepestBefore = deepest;
            deepest = depth;
            count(at, 1, event instanceof ScalarEvent scalar ? scalar.getValue().length() : 0, depth);
            Yaml node;
            if (event instanceof ScalarEvent scalar) {
                node = new Yaml.Scalar(at, scalar.getValue(), scalar.isPlain());
            } else {
                node = event.getEventId() == Event.ID.SequenceStart ? sequence(at, depth) : mapping(at, depth);
            }
            event.getAnchor()
                    .ifPresent(anchor -> anchors.put(
                            anchor.getValue(),
                            new Anchored(node, nodes - nodesBefore, characters - charactersBefore, deepest - depth)));
            deepest = Math.max(deepest, deepestBefore);
            return node;
        }

        private void count(Location at, int moreNodes, int moreCharacters, int depth) {
            nodes += moreNodes;
            characters += moreCharacters;
            deepest = Math.max(deepest, depth);
            if (depth > MAX_DEPTH) {
                throw new DescriptionException(at, "the YAML is nested over " + MAX_DEPTH + " deep", "flatten it");
            }
            if (nodes > MAX_NODES || characters > MAX_CHARACTERS) {
                throw new DescriptionException(
                        at,
                        "the description is too large, with its aliases expanded",
                        "keep it within " + Words.number(MAX_NODES) + " YAML nodes and 2 MiB");
            }
        }

        private Yaml sequence(Location at, int depth) {
            List<Yaml> items = new ArrayList<>();
            while (!events.checkEvent(Event.ID.SequenceEnd)) {
                items.add(node(depth + 1));
            }
            events.next();
            return new Yaml.Sequence(at, List.copyOf(items));
        }

        private Yaml mapping(Location at, int depth) {
            Map<String, Yaml.Entry> entries = new LinkedHashMap<>();
            List<Yaml> merged = new ArrayList<>();
            while (!events.checkEvent(Event.ID.MappingEnd)) {
                Yaml key = node(depth + 1);
                if (!(key instanceof Yaml.Scalar name)) {
                    throw key.error("a key must be a single value", "put it in quotes");
                }
                Yaml value = node(depth + 1);
                if (name.plain() && name.value().equals("<<")) {
                    merged.addAll(value.oneOrMany());
                } else if (entries.put(name.value(), new Yaml.Entry(name, value)) != null) {
                    throw key.error("the key " + Sanitiser.quote(name.value()) + " is given twice", "remove one");
                }
            }
            events.next();
            merged.forEach(other -> other.mapping().byKey().forEach(entries::putIfAbsent));
            return new Yaml.Mapping(at, Collections.unmodifiableMap(entries));
        }
    }
}
