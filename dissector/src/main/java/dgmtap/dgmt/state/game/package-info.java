/** Games and their players: dealt pieces, logged rounds, replayed boards and reported results. */
@NullMarked
package dgmtap.dgmt.state.game;

import org.jspecify.annotations.NullMarked;
