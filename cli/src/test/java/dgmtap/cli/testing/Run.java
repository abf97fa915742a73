package dgmtap.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dgmtap.cli.Main;
import dgmtap.cli.console.Console;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The exit status and the output of a command that has ended. The static methods run one, in this JVM unless they say
 * otherwise.
 */
public record Run(int status, String out, String err) {
    public static final Path ROOT = Path.of(System.getProperty("dgmtap.root"));

    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    public static Run of(Object... args) {
        return with(InputStream.nullInputStream(), false, Map.of(), args);
    }

    public static Run with(InputStream in, boolean terminal, Map<String, String> environment, Object... args) {
        StringWriter out = new StringWriter();
        Run run = execute(in, OutputStream.nullOutputStream(), out, terminal, environment, args);
        return new Run(run.status, out.toString(), run.err);
    }

    /** With standard output sent to a stream, rather than kept. */
    public static Run into(OutputStream out, Object... args) {
        return execute(InputStream.nullInputStream(), out, Console.writerTo(out), false, Map.of(), args);
    }

    private static Run execute(
            InputStream in,
            OutputStream rawOut,
            Writer out,
            boolean terminal,
            Map<String, String> environment,
            Object... args) {
        StringWriter err = new StringWriter();
        Console console = new Console(
                in,
                rawOut,
                out,
                err,
                terminal,
                false,
                Console.DEFAULT_COLUMNS,
                new Console.Terminal(false, false, true),
                environment,
                new CompletableFuture<>());
        int status = Main.run(console, Stream.of(args).map(Object::toString).toArray(String[]::new));
        return new Run(status, "", err.toString());
    }

    /** Runs a process that prints little on standard error, and waits for its end. */
    public static Run toEnd(ProcessBuilder builder) throws IOException {
        Process process = builder.start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Run(process.onExit().join().exitValue(), out, err);
    }

    public static Path resource(String name) {
        return ROOT.resolve("cli/src/test/resources").resolve(name);
    }

    /** The real program, in a process of its own. */
    public static ProcessBuilder process(Object... args) {
        return java(Main.class, args);
    }

    public static ProcessBuilder java(Class<?> main, Object... args) {
        String classPath = System.getProperty("java.class.path");
        // As the launcher does, so that the signatures in Bouncy Castle's jar are not verified at every start.
        String bouncyCastle = Stream.of(classPath.split(File.pathSeparator))
                .filter(entry -> entry.contains("bcprov"))
                .findFirst()
                .orElseThrow();
        List<String> command = new ArrayList<>(List.of(
                JAVA,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xbootclasspath/a:" + bouncyCastle,
                "-cp",
                classPath,
                main.getName()));
        Stream.of(args).map(Object::toString).forEach(command::add);
        return new ProcessBuilder(command);
    }

    public JsonObject json() {
        return JsonParser.parseString(out).getAsJsonObject();
    }

    public static List<Integer> freePorts(int count) throws IOException {
        Set<Integer> ports = new HashSet<>();
        while (ports.size() < count) {
            try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                ports.add(socket.getLocalPort());
            }
        }
        return List.copyOf(ports);
    }

    public static boolean isInstalled(String command) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, command)));
    }

    public static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }

    /** Returns a socket that holds a loopback port without listening, so that connecting to the port is refused. */
    public static Socket closedPort() throws IOException {
        Socket socket = new Socket();
        socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        return socket;
    }
}
