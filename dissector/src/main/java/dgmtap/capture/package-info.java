/** Capture files: pcap and pcapng, read as streams. */
@NullMarked
package dgmtap.capture;

import org.jspecify.annotations.NullMarked;
