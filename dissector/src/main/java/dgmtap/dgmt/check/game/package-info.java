/** Checks of what a client and the server say about a game: its start, its pieces and its results. */
@NullMarked
package dgmtap.dgmt.check.game;

import org.jspecify.annotations.NullMarked;
