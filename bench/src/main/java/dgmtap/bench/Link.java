package dgmtap.bench;

import java.io.IOException;
import java.net.ServerSocket;

/** The two far ends of one connection. */
record Link(Wire caller, Wire callee) {
    static Link open(int port, ServerSocket target) throws IOException {
        return new Link(Wire.dial(port), Wire.over(target.accept()));
    }
}
