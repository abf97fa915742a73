package dgmtap.proxy;

import dgmtap.net.RemoteAddress;
import dgmtap.protocol.Transport;
import dgmtap.proxy.pipeline.PipelineSettings;
import dgmtap.stream.Endpoint;

/**
 * What the proxy is to do.
 *
 * @param transport that of both addresses
 * @param listen where clients connect
 * @param upstream the server
 */
public record ProxySettings(Transport transport, Endpoint listen, RemoteAddress upstream, PipelineSettings pipeline) {}
