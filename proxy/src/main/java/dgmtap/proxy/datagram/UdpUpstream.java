package dgmtap.proxy.datagram;

import dgmtap.stream.Endpoint;

/** The UDP server behind the proxy, whose name may stand for several addresses. */
public interface UdpUpstream {
    /** Where a new flow should lead. */
    Endpoint address();

    /** Nothing listens at this address, so new flows should try another if there is one. */
    void failed(Endpoint address);
}
