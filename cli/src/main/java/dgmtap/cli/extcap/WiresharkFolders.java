package dgmtap.cli.extcap;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The folders in which Wireshark looks for a user's own Lua dissectors and extcap programs.
 *
 * <p>They follow from the environment, by Wireshark's rules. Asking {@code tshark -G folders} would not do: version 4.0
 * leaves out the extcap folder, and tshark is seldom on the PATH of macOS or Windows.
 */
record WiresharkFolders(Path plugins, List<ExtcapFolder> extcaps) {
    /** A folder for extcap programs, and words for the versions of Wireshark that read it. */
    record ExtcapFolder(Path path, String readers) {}

    /** Returns the folders inside one of Wireshark's configuration folders. */
    static WiresharkFolders under(Path folder) {
        return new WiresharkFolders(folder.resolve("plugins"), List.of(new ExtcapFolder(folder.resolve("extcap"), "")));
    }

    static WiresharkFolders ofUser(Map<String, String> environment, boolean isWindows) {
        Optional<Path> chosen = variable(environment, "WIRESHARK_CONFIG_DIR");
        Path home = variable(environment, isWindows ? "USERPROFILE" : "HOME")
                .orElseGet(() -> Path.of(System.getProperty("user.home")));
        if (isWindows) {
            Path appData = variable(environment, "APPDATA").orElse(home.resolve("Application Data"));
            return under(
                    chosen.or(() -> variable(environment, "WIRESHARK_APPDATA")).orElse(appData.resolve("Wireshark")));
        }
        Path configuration = chosen.orElseGet(() -> configuration(environment, home));
        Path library = home.resolve(".local/lib/wireshark");
        // Each version reads only one of the two, so with both the interface outlasts an upgrade.
        return new WiresharkFolders(
                library.resolve("plugins"),
                List.of(
                        new ExtcapFolder(configuration.resolve("extcap"), ", for Wireshark up to 4.0"),
                        new ExtcapFolder(library.resolve("extcap"), ", for Wireshark from 4.2")));
    }

    /** Wireshark uses the old folder only while the new one is missing, so the new one must not be created. */
    private static Path configuration(Map<String, String> environment, Path home) {
        Path current = variable(environment, "XDG_CONFIG_HOME")
                .orElse(home.resolve(".config"))
                .resolve("wireshark");
        Path old = home.resolve(".wireshark");
        return !Files.isDirectory(current) && Files.isDirectory(old) ? old : current;
    }

    private static Optional<Path> variable(Map<String, String> environment, String name) {
        return Optional.ofNullable(environment.get(name))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    }
}
