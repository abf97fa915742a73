/** The state of a peer link: who is at each end, how far the handshake is, and where its rounds belong. */
@NullMarked
package dgmtap.dgmt.state.peer;

import org.jspecify.annotations.NullMarked;
