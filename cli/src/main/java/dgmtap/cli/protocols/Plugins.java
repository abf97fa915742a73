package dgmtap.cli.protocols;

import dgmtap.census.UndecodedPort;
import dgmtap.cli.console.Failure;
import dgmtap.described.DescribedProtocol;
import dgmtap.described.Descriptions;
import dgmtap.described.ShippedDescription;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.simple.SimpleProtocol;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Loads what {@code --plugin} names: a description that dgmtap ships, a description file, or a jar. */
public final class Plugins {
    private static final String SERVICE_FILE = "META-INF/services/" + Protocol.class.getName();
    private static final Pattern DESCRIPTION_FILE = Pattern.compile("(?is).*\\.(ksy|yaml|yml)");
    private static final Pattern BARE_NAME = Pattern.compile("[\\w-]+");

    private Plugins() {}

    /** Returns a plug-in's protocols. Throws {@link Failure} if it has none, or one with the name of a known one. */
    public static List<Protocol> load(Path plugin, List<Protocol> known) {
        List<Protocol> found = isDescription(plugin) ? List.of(loadDescription(plugin)) : loadJar(plugin);
        Set<String> names =
                known.stream().flatMap(each -> each.names().stream()).collect(Collectors.toCollection(HashSet::new));
        for (Protocol protocol : found) {
            if (!names.add(protocol.names().get(0))) {
                throw refusal(
                        plugin, "there is a protocol named " + protocol.names().get(0) + " already");
            }
        }
        return found;
    }

    /** Whether it names a description file, or is a bare name that stands for a shipped one. */
    public static boolean isDescription(Path plugin) {
        String name = plugin.toString();
        return isDescriptionFile(plugin)
                || ShippedDescription.named(name).isPresent()
                || (BARE_NAME.matcher(name).matches() && !Files.isRegularFile(plugin));
    }

    static boolean isDescriptionFile(Path plugin) {
        return DESCRIPTION_FILE.matcher(plugin.toString()).matches();
    }

    /** Loads a description by its file or its name, or throws {@link Failure}. */
    public static DescribedProtocol loadDescription(Path plugin) {
        String name = plugin.toString();
        try {
            return BARE_NAME.matcher(name).matches() ? Descriptions.load(shipped(name)) : Descriptions.load(plugin);
        } catch (DescriptionException e) {
            throw new Failure(String.valueOf(e.getMessage()));
        }
    }

    /** Returns the shipped description of this name, or throws {@link Failure}. */
    public static ShippedDescription shipped(String name) {
        return ShippedDescription.named(name).orElseThrow(() -> {
            List<String> ids = Stream.of(ShippedDescription.values())
                    .map(ShippedDescription::id)
                    .toList();
            String hint = Words.nearest(name, ids)
                    .map(near -> "did you mean " + near + "?")
                    .orElse("there are " + String.join(", ", ids) + ", and a file's name ends in .ksy or .jar");
            return new Failure("dgmtap ships no description " + Sanitiser.quote(name) + "; " + hint);
        });
    }

    /** Returns the titles of the protocols that need no plug-in, by their names. */
    public static Map<String, String> builtInTitles() {
        Map<String, String> titles = new LinkedHashMap<>();
        Stream.of(ProtocolTable.values()).forEach(row -> titles.put(Words.label(row), row.title));
        return titles;
    }

    /** Returns the options that would turn on a shipped description for undecoded traffic, if one is likely to fit. */
    public static Optional<String> suggestion(UndecodedPort traffic, List<Protocol> loaded) {
        Port port = traffic.isUdp() ? Port.udp(traffic.port()) : Port.tcp(traffic.port());
        return ShippedDescription.fitting(port, traffic.fromClient(), traffic.fromServer())
                .filter(shipped -> !shipped.ports().contains(port)
                        || loaded.stream().noneMatch(each -> each.names().contains(shipped.id())))
                .map(shipped -> "--plugin " + shipped.id()
                        + (shipped.ports().contains(port) ? "" : " --decode-as " + port.number() + "=" + shipped.id()));
    }

    private static List<Protocol> loadJar(Path jar) {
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
            for (Protocol protocol : found) {
                if (!(protocol instanceof SimpleProtocol)) {
                    throw refusal(jar, protocol.getClass().getName() + " does not extend SimpleProtocol");
                }
            }
            return found;
        } catch (IOException e) {
            throw Failure.cannot("load the plug-in", jar, e);
        } catch (ServiceConfigurationError | LinkageError e) {
            throw refusal(jar, e.getMessage() + (e.getCause() == null ? "" : ": " + e.getCause()));
        }
    }

    private static Failure refusal(Path plugin, String reason) {
        return new Failure("cannot load the plug-in " + plugin + ": " + reason);
    }
}
