/** A Dominate server on which robots play a game for spectators, and a bot that watches that game. */
@NullMarked
package dgmtap.reference.dominate;

import org.jspecify.annotations.NullMarked;
