package dgmtap.proxy;

import dgmtap.net.RemoteAddress;
import dgmtap.proxy.pipeline.PipelineSettings;
import dgmtap.stream.Endpoint;

/**
 * What the proxy is to do.
 *
 * @param listen where clients connect
 * @param upstream the server
 */
public record ProxySettings(Endpoint listen, RemoteAddress upstream, PipelineSettings pipeline) {}
