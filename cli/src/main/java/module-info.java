/** The commands. It exports nothing: its interface is the command line. */
module dgmtap.cli {
    requires com.google.gson;
    requires dgmtap.dissector;
    requires dgmtap.net;
    requires dgmtap.proxy;
    requires dgmtap.reference;
    requires dgmtap.tui;
    requires info.picocli;
    requires java.xml;

    uses dgmtap.protocol.Protocol;

    opens dgmtap.cli to
            info.picocli;
}
