/** The other members of the peer's lobby, the links to them, and their handshakes. */
@NullMarked
package dgmtap.reference.dgmt.peer.links;

import org.jspecify.annotations.NullMarked;
