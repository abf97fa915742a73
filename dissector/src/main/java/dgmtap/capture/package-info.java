/** Reads and writes capture files in the pcap and pcapng formats, one packet at a time. */
@NullMarked
package dgmtap.capture;

import org.jspecify.annotations.NullMarked;
