package dgmtap.cli.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.List;

/** A host of a test's own, with its loopback up and no way out. */
public record NetworkNamespace(String name) implements AutoCloseable {
    /** Skips the test where namespaces cannot be made. */
    public static NetworkNamespace create(String role) throws IOException {
        String name = "dgmtap" + ProcessHandle.current().pid() + role;
        assumeTrue(
                Run.isRoot() && Run.isInstalled("ip") && succeeds("netns add " + name),
                "network namespaces need root and iproute2");
        NetworkNamespace namespace = new NetworkNamespace(name);
        namespace.ip("link set lo up");
        return namespace;
    }

    /** Runs a command of iproute2 here, which must succeed, and returns what it printed. */
    public String ip(String arguments) throws IOException {
        Run run = Run.toEnd(command("-n " + name + " " + arguments));
        assertThat(run.status()).as(run.err()).isZero();
        return run.out();
    }

    public boolean tryIp(String arguments) throws IOException {
        return succeeds("-n " + name + " " + arguments);
    }

    /** Changes a command so that it runs here. */
    public ProcessBuilder enter(ProcessBuilder builder) {
        builder.command().addAll(0, List.of("ip", "netns", "exec", name));
        return builder;
    }

    /** Starts dgmtap here. The arguments are separated by spaces. */
    public BackgroundCommand start(String arguments) throws IOException {
        return new BackgroundCommand(enter(Run.process((Object[]) arguments.split(" "))));
    }

    @Override
    public void close() throws IOException {
        succeeds("netns delete " + name);
    }

    private static boolean succeeds(String arguments) throws IOException {
        return Run.toEnd(command(arguments)).status() == 0;
    }

    private static ProcessBuilder command(String arguments) {
        return new ProcessBuilder(("ip " + arguments).split(" "));
    }
}
