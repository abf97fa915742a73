package dgmtap.cli.protocols;

import dgmtap.cli.console.Failure;
import dgmtap.protocol.Protocol;
import dgmtap.simple.SimpleProtocol;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;

/** Loads the protocols of a jar. */
public final class Plugins {
    private static final String SERVICE_FILE = "META-INF/services/" + Protocol.class.getName();

    private Plugins() {}

    /** Returns the jar's protocols. Throws {@link Failure} if it has none, or one with the name of a known protocol. */
    public static List<Protocol> load(Path jar, List<Protocol> known) {
        try {
            Files.newInputStream(jar).close();
            // It stays open, since classes are loaded from it for as long as the command runs.
            ClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, Plugins.class.getClassLoader());
            List<Protocol> found = ServiceLoader.load(Protocol.class, loader).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();
            if (found.isEmpty()) {
                throw refusal(jar, "it is no jar, or names no class in " + SERVICE_FILE);
            }
            Set<String> names = known.stream()
                    .flatMap(each -> each.names().stream())
                    .collect(Collectors.toCollection(HashSet::new));
            for (Protocol protocol : found) {
                if (!(protocol instanceof SimpleProtocol)) {
                    throw refusal(jar, protocol.getClass().getName() + " does not extend SimpleProtocol");
                } else if (!names.add(protocol.names().get(0))) {
                    throw refusal(
                            jar, "there is a protocol named " + protocol.names().get(0) + " already");
                }
            }
            return found;
        } catch (IOException e) {
            throw Failure.cannot("load the plug-in", jar, e);
        } catch (ServiceConfigurationError | LinkageError e) {
            throw refusal(jar, e.getMessage() + (e.getCause() == null ? "" : ": " + e.getCause()));
        }
    }

    private static Failure refusal(Path jar, String reason) {
        return new Failure("cannot load the plug-in " + jar + ": " + reason);
    }
}
