/**
 * Bytes in; messages and findings out. What plug-ins and other programs need is exported to all. The rest is exported
 * only to dgmtap's own modules, and is no library interface.
 */
module dgmtap.dissector {
    requires aircompressor;
    requires com.google.gson;
    requires org.apache.commons.compress;
    requires org.bouncycastle.provider;
    requires org.jline.terminal;
    requires org.tukaani.xz;
    requires static transitive org.jspecify;

    exports dgmtap.analysis to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.bounded to
            dgmtap.cli,
            dgmtap.description,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.net,
            dgmtap.tui;
    exports dgmtap.bytes;
    exports dgmtap.capture to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.census to
            dgmtap.cli;
    exports dgmtap.cited to
            dgmtap.cli;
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
    exports dgmtap.dominate to
            dgmtap.cli,
            dgmtap.reference;
    exports dgmtap.extract to
            dgmtap.cli,
            dgmtap.tui;
    exports dgmtap.field;
    exports dgmtap.files to
            dgmtap.cli,
            dgmtap.description,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.filter to
            dgmtap.cli,
            dgmtap.description,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.finding;
    exports dgmtap.framing to
            dgmtap.cli,
            dgmtap.description,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.input to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.library;
    exports dgmtap.packet to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.protocol;
    exports dgmtap.random to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.recognition to
            dgmtap.cli,
            dgmtap.proxy;
    exports dgmtap.registry to
            dgmtap.cli;
    exports dgmtap.reply to
            dgmtap.description;
    exports dgmtap.rtype to
            dgmtap.cli,
            dgmtap.reference;
    exports dgmtap.simple;
    exports dgmtap.status to
            dgmtap.proxy;
    exports dgmtap.stream;
    exports dgmtap.tcp to
            dgmtap.cli,
            dgmtap.proxy,
            dgmtap.reference;
    exports dgmtap.text to
            dgmtap.cli,
            dgmtap.description,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
    exports dgmtap.trace to
            dgmtap.cli,
            dgmtap.description,
            dgmtap.proxy,
            dgmtap.reference,
            dgmtap.tui;
}
