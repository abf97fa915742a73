/** The Tetris board of MindTris: pieces, legal placements, and the known rules for penalty rows. */
@NullMarked
package dgmtap.dgmt.board;

import org.jspecify.annotations.NullMarked;
