package dgmtap.proxy;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.fault.FaultRule;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Endpoint;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the proxy is to do.
 *
 * @param relaysPeers whether to rewrite addresses, so that links between peers pass through it too
 * @param advertised the IPv4 address at which clients are told to find their peers; null for the one that they dialled
 * @param revealKey the key that it gives clients in place of the server's; null to leave passwords alone
 * @param protocolsByPort if the server's port is among these, its connections need not be recognised
 */
public record ProxySettings(
        Endpoint listen,
        Endpoint upstream,
        boolean relaysPeers,
        @Nullable Bytes advertised,
        @Nullable ServerKey revealKey,
        List<FaultRule> faults,
        List<Protocol> protocols,
        Map<Integer, Protocol> protocolsByPort) {}
