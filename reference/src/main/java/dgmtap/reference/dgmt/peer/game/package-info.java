/** One game as the peer plays it: sending rounds, checking those of opponents, and working out the result. */
@NullMarked
package dgmtap.reference.dgmt.peer.game;

import org.jspecify.annotations.NullMarked;
