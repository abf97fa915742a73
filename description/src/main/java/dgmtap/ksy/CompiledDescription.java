package dgmtap.ksy;

import dgmtap.ksy.compile.DescriptionCompiler;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Location;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.ksy.yaml.YamlReader;
import dgmtap.text.Sanitiser;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A description that was loaded and checked. Each method throws a {@link DescriptionException} for a mistake. */
public final class CompiledDescription {
    private static final int MAX_FILES = 200;
    private static final int MAX_CHARACTERS = 4 << 20;

    private final String mainName;
    private final Map<String, String> texts = new LinkedHashMap<>();
    private final DescriptionCompiler compiler;
    private final Description description;

    private CompiledDescription(String mainName, String mainLabel, Sources sources) {
        this.mainName = mainName;
        this.compiler = new DescriptionCompiler(readAll(new Location(mainLabel, 0), sources));
        this.description = compiler.compile();
    }

    /** Loads a file. An import that starts with a slash is looked for in the import folders, then beside the file. */
    public static CompiledDescription load(Path file, List<Path> importFolders) {
        return new CompiledDescription(
                String.valueOf(file.getFileName()), file.toString(), new FolderSources(file, importFolders));
    }

    /** Loads from texts in memory, which are named as in {@link #texts}. */
    public static CompiledDescription load(String mainName, Map<String, String> texts) {
        return new CompiledDescription(mainName, mainName, (name, wantedAt) -> {
            String text = texts.get(name);
            return text == null ? null : new Sources.Source(name, text);
        });
    }

    private List<Yaml> readAll(Location main, Sources sources) {
        YamlReader reader = new YamlReader();
        List<Yaml> files = new ArrayList<>();
        List<String> names = new ArrayList<>(List.of(mainName));
        List<Location> wantedAt = new ArrayList<>(List.of(main));
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            if (i == MAX_FILES) {
                throw new DescriptionException(wantedAt.get(i), "over " + MAX_FILES + " files", "import fewer");
            }
            Sources.Source source = sources.read(name, wantedAt.get(i));
            if (source == null) {
                throw new DescriptionException(
                        wantedAt.get(i),
                        "cannot find " + Sanitiser.quote(name),
                        name.startsWith("/")
                                ? "name the folder that has it with -I"
                                : "give its path from the importing file, without .ksy");
            }
            // A relative and an absolute import can name the same file.
            boolean known = texts.containsValue(source.text());
            texts.put(name, source.text());
            if (texts.values().stream().mapToLong(String::length).sum() > MAX_CHARACTERS) {
                throw new DescriptionException(
                        wantedAt.get(i), "the files are larger than 4 MiB together", "import fewer");
            } else if (known) {
                continue;
            }
            Yaml.Mapping file = reader.read(source.label(), source.text()).mapping();
            files.add(file);
            for (Yaml imported : file.require("meta").mapping().itemsOf("imports")) {
                String importedName = resolve(name, imported.text() + ".ksy");
                if (names.size() <= MAX_FILES && !names.contains(importedName)) {
                    names.add(importedName);
                    wantedAt.add(imported.location());
                }
            }
        }
        return files;
    }

    private static String resolve(String importer, String path) {
        String joined = path.startsWith("/") ? path : importer.substring(0, importer.lastIndexOf('/') + 1) + path;
        Deque<String> parts = new ArrayDeque<>();
        for (String part : joined.split("/", -1)) {
            if (part.equals("..") && !parts.isEmpty() && !parts.getLast().equals("..")) {
                parts.removeLast();
            } else if (!part.isEmpty() && !part.equals(".")) {
                parts.add(part);
            }
        }
        return (joined.startsWith("/") ? "/" : "") + String.join("/", parts);
    }

    public Description description() {
        return description;
    }

    public String mainName() {
        return mainName;
    }

    /** Returns the text of each file that was read, by a name that is relative to the main file or an import folder. */
    public Map<String, String> texts() {
        return Collections.unmodifiableMap(texts);
    }

    /** Returns the main file's {@code meta}. */
    public Yaml.Mapping meta() {
        return description.root().yaml().require("meta").mapping();
    }

    /** Returns what is doubtful but does not stop the description from working, each with its file and line. */
    public List<String> warnings() {
        return compiler.warnings();
    }

    /** Finds a type as an attribute of the main file's top-level type would. */
    public StructType type(Yaml name) {
        return description.type(compiler.typeIndex(name));
    }

    /** Compiles an expression as if it stood in a value instance of the given type. */
    public Expr expression(StructType scope, Yaml source) {
        return compiler.expression(scope.index(), source, ValueType.Simple.ANY);
    }

    public Expr condition(StructType scope, Yaml source) {
        return compiler.expression(scope.index(), source, ValueType.Simple.BOOLEAN);
    }
}
