/** An interpreter of Kaitai Struct descriptions, and the protocols that are defined by them. */
module dgmtap.description {
    requires com.google.gson;
    requires dgmtap.dissector;
    requires org.snakeyaml.engine;
}
