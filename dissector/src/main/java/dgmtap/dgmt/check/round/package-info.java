/** Checks of a game's rounds: of each ROUND, and of all that one player sent. */
@NullMarked
package dgmtap.dgmt.check.round;

import org.jspecify.annotations.NullMarked;
