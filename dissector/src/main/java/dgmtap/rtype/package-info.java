/**
 * R-Type, a shooter for four players over TCP and UDP. {@code PacketType} has the layouts, and {@code SessionChecks}
 * runs the checks. As in its specification, a message is called a packet here.
 */
@NullMarked
package dgmtap.rtype;

import org.jspecify.annotations.NullMarked;
