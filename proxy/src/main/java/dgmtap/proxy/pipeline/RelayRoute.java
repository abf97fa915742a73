package dgmtap.proxy.pipeline;

import dgmtap.protocol.Protocol;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.stream.Endpoint;
import java.util.function.Predicate;

/**
 * What becomes of the connections that a relay accepts.
 *
 * @param target where they lead
 * @param callers tests the address and port of each caller; one that fails is closed
 */
public record RelayRoute(Endpoint target, Predicate<Endpoint> callers, Protocol protocol, RewriterFactory rewriters) {}
