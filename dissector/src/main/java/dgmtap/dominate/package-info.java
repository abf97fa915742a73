/** Dominate, a game of world conquest: its layouts and its checks. */
@NullMarked
package dgmtap.dominate;

import org.jspecify.annotations.NullMarked;
