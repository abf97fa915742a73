package dgmtap.cli.protocols;

import dgmtap.cli.console.Failure;
import dgmtap.described.DescribedProtocol;
import dgmtap.protocol.Protocol;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A command's protocols, with the files that some of them were loaded from.
 *
 * @param byFile those of the protocols that a description file defines
 */
public record DescriptionFiles(List<Protocol> protocols, Map<Path, DescribedProtocol> byFile) {
    public static final DescriptionFiles NONE = new DescriptionFiles(List.of(), Map.of());

    /** Returns the description files and all that they import. */
    public List<Path> paths() {
        List<Path> paths = new ArrayList<>();
        byFile.forEach((file, protocol) -> protocol.definition().sources().keySet().stream()
                .map(name -> file.resolveSibling(name.startsWith("/") ? "." + name : name))
                .forEach(paths::add));
        return paths;
    }

    /**
     * Reads the files again. A protocol whose text has not changed stays the same object, so the result equals this if
     * none has. Throws {@link Failure} for a mistake in a file.
     */
    public DescriptionFiles reload() {
        List<Protocol> all = new ArrayList<>(protocols);
        Map<Path, DescribedProtocol> reloaded = new LinkedHashMap<>(byFile);
        byFile.forEach((file, old) -> {
            List<Protocol> others =
                    all.stream().filter(each -> !each.equals(old)).toList();
            if (Plugins.load(file, others).get(0) instanceof DescribedProtocol fresh
                    && !fresh.definition().equals(old.definition())) {
                all.set(all.indexOf(old), fresh);
                reloaded.put(file, fresh);
            }
        });
        return new DescriptionFiles(List.copyOf(all), reloaded);
    }
}
