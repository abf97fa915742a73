/**
 * Bytes in; messages and findings out. Every export is to dgmtap's own modules: a class that is public only to cross a
 * package or module boundary is no library interface.
 */
module dgmtap.dissector {
    requires com.google.gson;
    requires org.bouncycastle.provider;
    requires static transitive org.jspecify;

    exports dgmtap.analysis to
            dgmtap.cli;
    exports dgmtap.bytes to
            dgmtap.cli;
    exports dgmtap.capture to
            dgmtap.cli;
    exports dgmtap.dgmt to
            dgmtap.cli;
    exports dgmtap.dgmt.board to
            dgmtap.cli;
    exports dgmtap.dgmt.check to
            dgmtap.cli;
    exports dgmtap.dgmt.crypto to
            dgmtap.cli;
    exports dgmtap.dgmt.wire to
            dgmtap.cli;
    exports dgmtap.field to
            dgmtap.cli;
    exports dgmtap.filter to
            dgmtap.cli;
    exports dgmtap.finding to
            dgmtap.cli;
    exports dgmtap.input to
            dgmtap.cli;
    exports dgmtap.packet to
            dgmtap.cli;
    exports dgmtap.protocol to
            dgmtap.cli;
    exports dgmtap.stream to
            dgmtap.cli;
    exports dgmtap.tcp to
            dgmtap.cli;
    exports dgmtap.text to
            dgmtap.cli;
    exports dgmtap.trace to
            dgmtap.cli;
}
