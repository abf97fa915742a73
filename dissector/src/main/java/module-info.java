/**
 * Bytes in; messages and findings out. Every export is to dgmtap's own modules: a class that is public only to cross a
 * package or module boundary is no library interface.
 */
module dgmtap.dissector {
    requires com.google.gson;
    requires org.bouncycastle.provider;
    requires static transitive org.jspecify;

    exports dgmtap.analysis to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.bytes to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.capture to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.dgmt to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.dgmt.board to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.dgmt.check to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.dgmt.crypto to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.dgmt.wire to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.field to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.filter to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.finding to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.input to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.packet to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.protocol to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.stream to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.tcp to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.text to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.trace to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
}
