/** The commands. It exports nothing: its interface is the command line. */
module dgmtap.cli {
    requires com.google.gson;
    requires dgmtap.description;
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
    opens dgmtap.cli.commands to
            info.picocli;
    opens dgmtap.cli.extcap to
            info.picocli;
    opens dgmtap.cli.files to
            info.picocli;
    opens dgmtap.cli.listing to
            info.picocli;
    opens dgmtap.cli.live to
            info.picocli;
    opens dgmtap.cli.output to
            info.picocli;
    opens dgmtap.cli.protocols to
            info.picocli;
    opens dgmtap.cli.protocols.dgmt to
            info.picocli;
    opens dgmtap.cli.protocols.rtype to
            info.picocli;
}
