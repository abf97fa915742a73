/** A TCP connection that carries DGMT or DGMTP2P frames, for the reference server, the peer and the probe. */
@NullMarked
package dgmtap.reference.dgmt.link;

import org.jspecify.annotations.NullMarked;
