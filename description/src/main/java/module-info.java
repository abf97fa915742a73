/** An interpreter of Kaitai Struct descriptions, and the protocols that are defined by them. */
module dgmtap.description {
    requires com.google.gson;
    requires dgmtap.dissector;
    requires org.snakeyaml.engine;

    exports dgmtap.described to
            dgmtap.cli;
    exports dgmtap.described.keys to
            dgmtap.cli;
    exports dgmtap.described.message to
            dgmtap.cli;
    exports dgmtap.lua to
            dgmtap.cli;
    exports dgmtap.ksy to
            dgmtap.cli;
    exports dgmtap.ksy.dump to
            dgmtap.cli;
    exports dgmtap.ksy.tree to
            dgmtap.cli;
    exports dgmtap.ksy.yaml to
            dgmtap.cli;
}
