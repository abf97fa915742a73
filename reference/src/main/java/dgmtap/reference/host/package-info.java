/** What the server and the peer run on: real sockets and time through Netty, or a virtual network and clock. */
@NullMarked
package dgmtap.reference.host;

import org.jspecify.annotations.NullMarked;
