/** Clients, lobbies and members, as far as the server links in a capture show them. */
@NullMarked
package dgmtap.dgmt.state.lobby;

import org.jspecify.annotations.NullMarked;
