package dgmtap.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** One command, run in this process, and what it printed. */
record Run(int status, String out, String err) {
    static final Path ROOT = Path.of(System.getProperty("dgmtap.root"));

    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    static Run of(Object... args) {
        return with(InputStream.nullInputStream(), false, Map.of(), args);
    }

    static Run with(InputStream in, boolean terminal, Map<String, String> environment, Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Console console = new Console(
                in,
                OutputStream.nullOutputStream(),
                out,
                err,
                terminal,
                false,
                Console.DEFAULT_COLUMNS,
                new Console.Terminal(false, false, true),
                environment);
        int status = Main.run(console, Stream.of(args).map(Object::toString).toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    static Path resource(String name) {
        return ROOT.resolve("cli/src/test/resources").resolve(name);
    }

    /** The real program, in a process of its own. */
    static ProcessBuilder process(Object... args) {
        List<String> command = new ArrayList<>(List.of(
                JAVA, "-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path"), Main.class.getName()));
        Stream.of(args).map(Object::toString).forEach(command::add);
        return new ProcessBuilder(command);
    }

    JsonObject json() {
        return JsonParser.parseString(out).getAsJsonObject();
    }

    static List<Integer> freePorts(int count) throws IOException {
        Set<Integer> ports = new HashSet<>();
        while (ports.size() < count) {
            try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                ports.add(socket.getLocalPort());
            }
        }
        return List.copyOf(ports);
    }

    static boolean isInstalled(String command) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, command)));
    }

    static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }
}
