/** The clock and sockets that reference programs run on: real ones through Netty, or a virtual network. */
@NullMarked
package dgmtap.reference.host;

import org.jspecify.annotations.NullMarked;
