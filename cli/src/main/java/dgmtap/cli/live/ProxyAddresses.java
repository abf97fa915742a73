package dgmtap.cli.live;

import dgmtap.cli.console.Failure;
import dgmtap.cli.options.TransportAddress;
import dgmtap.net.LocalAddresses;

/** Checks the values of a proxy's {@code --listen} and {@code --upstream} against each other. */
public final class ProxyAddresses {
    private ProxyAddresses() {}

    /** Throws {@link Failure} if no proxy can work between the two. */
    public static void check(TransportAddress listen, TransportAddress upstream) {
        if (listen.transport() != upstream.transport()) {
            throw new Failure("--listen is " + listen.transport() + " and --upstream is " + upstream.transport()
                    + ", but the proxy does not translate between them; write udp/ before both or neither");
        } else if (upstream.port().number() == 0) {
            throw new Failure("--upstream needs the server's port; only --listen takes 0, for any free port");
        } else if (upstream.address().addresses().stream()
                .anyMatch(address ->
                        LocalAddresses.reaches(address, listen.address().preferred()))) {
            throw new Failure("--upstream is the proxy's own address; give the server's");
        }
    }
}
