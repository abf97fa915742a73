package dgmtap.recognition;

import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells which protocol is expected on which server port. */
public final class Ports {
    private Ports() {}

    /**
     * Returns a new, modifiable map of the ports that the protocols state and those that the user assigned. The user's
     * word counts most, and then that of the earlier protocol.
     */
    public static Map<Port, Protocol> of(List<Protocol> protocols, Map<Port, Protocol> assigned) {
        Map<Port, Protocol> byPort = new HashMap<>(assigned);
        for (Protocol protocol : protocols) {
            for (Port port : protocol.ports()) {
                byPort.putIfAbsent(port, protocol);
            }
        }
        return byPort;
    }
}
