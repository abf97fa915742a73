/** Checks of what a server says about its lobbies and their members. */
@NullMarked
package dgmtap.dgmt.check.lobby;

import org.jspecify.annotations.NullMarked;
