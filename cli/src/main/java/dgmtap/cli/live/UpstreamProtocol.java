package dgmtap.cli.live;

import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.registry.BuiltInProtocols;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the options say about the protocol of the proxy's server. Traffic is recorded as if it went to the server's port
 * directly, so all that is known is attached to that port.
 *
 * @param byPort the ports whose traffic has a protocol whatever its content
 * @param fallback the protocol of a TCP connection to the server that no other recognises; null for none
 * @param decodeAs the value of {@code --decode-as} that a recording needs besides the user's options; null for none
 */
public record UpstreamProtocol(
        Map<Port, Protocol> byPort,
        @Nullable Protocol fallback,
        @Nullable String decodeAs) {
    /** Every protocol is recognised by its content. */
    public static final UpstreamProtocol UNKNOWN = new UpstreamProtocol(Map.of(), null, null);

    /**
     * Decides by the first of these that applies: {@code --decode-as} for the upstream's port and then the listener's,
     * a protocol's own port in the same order, and a sole plug-in for the transport.
     *
     * @param known the ports that the protocols state or {@code --decode-as} assigns
     */
    public static UpstreamProtocol of(Port listen, Port upstream, List<Protocol> protocols, Map<Port, Protocol> known) {
        Protocol ofListener = known.get(listen);
        Protocol ofUpstream = known.get(upstream);
        if (ofListener != null
                && (ofUpstream == null
                        || (ofUpstream.ports().contains(upstream)
                                && !ofListener.ports().contains(listen)))) {
            return assigned(known, upstream, ofListener);
        }
        Protocol sole = ofUpstream == null ? solePlugin(protocols, upstream) : null;
        if (sole == null) {
            return new UpstreamProtocol(known, null, null);
        }
        // No built-in protocol recognises a datagram by its content, so on UDP the plug-in has no rival.
        return upstream.transport() == Transport.UDP
                ? assigned(known, upstream, sole)
                : new UpstreamProtocol(known, sole, decodeAs(upstream, sole));
    }

    private static UpstreamProtocol assigned(Map<Port, Protocol> known, Port upstream, Protocol protocol) {
        Map<Port, Protocol> byPort = new HashMap<>(known);
        byPort.put(upstream, protocol);
        return new UpstreamProtocol(byPort, null, decodeAs(upstream, protocol));
    }

    private static @Nullable Protocol solePlugin(List<Protocol> protocols, Port upstream) {
        List<List<String>> builtIn =
                BuiltInProtocols.withDefaults().stream().map(Protocol::names).toList();
        List<Protocol> plugins = protocols.stream()
                .filter(protocol -> !builtIn.contains(protocol.names())
                        && protocol.transports().contains(upstream.transport()))
                .toList();
        return plugins.size() == 1 ? plugins.get(0) : null;
    }

    private static String decodeAs(Port port, Protocol protocol) {
        return port + "=" + protocol.names().get(0);
    }

    /** Tells the user of the fallback. */
    public Optional<String> notice() {
        return Optional.ofNullable(fallback)
                .map(protocol -> "traffic that no other protocol recognises is decoded as "
                        + protocol.names().get(0));
    }

    /** Tells the user how to read the recording as it was read live. */
    public Optional<String> recordingAdvice() {
        return Optional.ofNullable(decodeAs)
                .map(value -> "to read the recording as " + value.substring(value.indexOf('=') + 1)
                        + ", add --decode-as " + value);
    }
}
