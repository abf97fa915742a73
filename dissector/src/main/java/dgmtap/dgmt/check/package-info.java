/** Follows DGMT clients, lobbies, peer links and games, and holds each message to the specification. */
@NullMarked
package dgmtap.dgmt.check;

import org.jspecify.annotations.NullMarked;
