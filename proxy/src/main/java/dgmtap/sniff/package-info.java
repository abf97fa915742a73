/** Captures from a network interface, through pcap4j. Nothing else in dgmtap needs libpcap. */
@NullMarked
package dgmtap.sniff;

import org.jspecify.annotations.NullMarked;
