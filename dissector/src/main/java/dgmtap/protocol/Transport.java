package dgmtap.protocol;

/** What carries a protocol's messages. */
public enum Transport {
    /** A stream of bytes, which is cut into frames. */
    TCP,
    /** Datagrams. */
    UDP
}
