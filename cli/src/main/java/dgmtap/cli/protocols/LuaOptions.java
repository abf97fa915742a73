package dgmtap.cli.protocols;

import dgmtap.cli.console.Failure;
import dgmtap.described.BuiltInDescriptions;
import dgmtap.described.DescribedProtocol;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.lua.LuaDissector;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The option that chooses the protocols of a Lua dissector. */
public final class LuaOptions {
    @Option(
            names = "--plugin",
            paramLabel = "FILE.ksy|NAME",
            description = "Dissect this protocol: a description, or a NAME from dgmtap protocols. May be repeated."
                    + " Default: dgmt, which includes DGMTP2P.")
    private List<Path> plugins = new ArrayList<>();

    /** Returns the dissector's text, or throws {@link Failure}. */
    public String lua() {
        Map<String, DescribedProtocol> byId = new LinkedHashMap<>();
        for (Path plugin : plugins.isEmpty() ? List.of(Path.of("dgmt")) : plugins) {
            for (DescribedProtocol protocol : load(plugin)) {
                DescribedProtocol earlier = byId.putIfAbsent(protocol.keys().name(), protocol);
                if (earlier != null && !earlier.definition().equals(protocol.definition())) {
                    throw new Failure("cannot load the plug-in " + plugin + ": there is a protocol named "
                            + protocol.keys().name() + " already");
                }
            }
        }
        try {
            return LuaDissector.of(List.copyOf(byId.values()));
        } catch (DescriptionException e) {
            throw new Failure(String.valueOf(e.getMessage()));
        }
    }

    private static List<DescribedProtocol> load(Path plugin) {
        List<DescribedProtocol> builtIn = BuiltInDescriptions.named(plugin.toString());
        if (!builtIn.isEmpty()) {
            return builtIn;
        } else if (!Plugins.isDescription(plugin)) {
            throw new Failure(plugin + " cannot be translated to Lua; give a description, whose name ends in .ksy");
        }
        return List.of(Plugins.loadDescription(plugin));
    }
}
