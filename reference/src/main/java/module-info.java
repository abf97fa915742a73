/** The reference server and peer, and the traffic generator. */
module dgmtap.reference {
    requires dgmtap.dissector;
    requires dgmtap.net;
    requires io.netty.buffer;
    requires io.netty.common;
    requires io.netty.transport;
    requires java.sql;
    requires org.bouncycastle.provider;

    exports dgmtap.generate to
            dgmtap.cli;
    exports dgmtap.host to
            dgmtap.cli;
    exports dgmtap.peer to
            dgmtap.cli;
    exports dgmtap.probe to
            dgmtap.cli;
    exports dgmtap.server to
            dgmtap.cli;
    exports dgmtap.simplegame to
            dgmtap.cli;
    exports dgmtap.simplegame.dominate to
            dgmtap.cli;
    exports dgmtap.simplegame.rtype to
            dgmtap.cli;
    exports dgmtap.store to
            dgmtap.cli;
}
