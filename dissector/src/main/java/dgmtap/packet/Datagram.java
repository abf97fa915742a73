package dgmtap.packet;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;

/** A UDP datagram that is to be written to a capture. */
public record Datagram(Moment moment, Endpoint source, Endpoint destination, Bytes payload) {}
