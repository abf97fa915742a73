/** The headers of a packet, from the link layer through IP and its fragments to TCP and UDP. */
@NullMarked
package dgmtap.packet;

import org.jspecify.annotations.NullMarked;
