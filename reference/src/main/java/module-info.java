/** The reference servers, bots and traffic generators of all protocols, and the probe. */
module dgmtap.reference {
    requires dgmtap.dissector;
    requires dgmtap.net;
    requires io.netty.buffer;
    requires io.netty.common;
    requires io.netty.transport;
    requires java.sql;
    requires org.bouncycastle.provider;

    exports dgmtap.probe to
            dgmtap.cli;
    exports dgmtap.reference.dgmt.generate to
            dgmtap.cli;
    exports dgmtap.reference.dgmt to
            dgmtap.cli;
    exports dgmtap.reference.dgmt.peer.context to
            dgmtap.cli;
    exports dgmtap.reference.host to
            dgmtap.cli;
    exports dgmtap.reference.dgmt.peer to
            dgmtap.cli;
    exports dgmtap.reference.dgmt.probe to
            dgmtap.cli;
    exports dgmtap.reference.dgmt.server to
            dgmtap.cli;
    exports dgmtap.reference to
            dgmtap.cli;
    exports dgmtap.reference.dominate to
            dgmtap.cli;
    exports dgmtap.reference.rtype to
            dgmtap.cli;
    exports dgmtap.replay to
            dgmtap.cli;
    exports dgmtap.replay.compare to
            dgmtap.cli;
    exports dgmtap.replay.script to
            dgmtap.cli;
    exports dgmtap.reference.dgmt.replay to
            dgmtap.cli;
    exports dgmtap.reference.dgmt.store to
            dgmtap.cli;
}
