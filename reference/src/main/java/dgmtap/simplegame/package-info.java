/** Reference servers and bots for the protocols other than DGMT, each in a package of its own below this. */
@NullMarked
package dgmtap.simplegame;

import org.jspecify.annotations.NullMarked;
