/** Live sources of traffic: the proxy and the interface sniffer. It reads pcap4j from the class path: see pom.xml. */
module dgmtap.proxy {
    requires dgmtap.dissector;
    requires dgmtap.net;
    requires io.netty.buffer;
    requires io.netty.common;
    requires io.netty.transport;
    requires java.logging;
    requires java.sql;

    exports dgmtap.proxy.datagram to
            dgmtap.cli;
    exports dgmtap.proxy.fault to
            dgmtap.cli;
    exports dgmtap.live to
            dgmtap.cli;
    exports dgmtap.proxy to
            dgmtap.cli;
    exports dgmtap.proxy.dgmt to
            dgmtap.cli;
    exports dgmtap.proxy.pipeline to
            dgmtap.cli;
    exports dgmtap.proxy.rewrite to
            dgmtap.cli;
    exports dgmtap.sniff to
            dgmtap.cli;
}
