/** Sockets and timers, for the proxy and the reference programs. */
module dgmtap.net {
    requires io.netty.buffer;
    requires io.netty.common;
    requires io.netty.transport;
    requires java.logging;
    requires static org.jspecify;

    exports dgmtap.net to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
}
