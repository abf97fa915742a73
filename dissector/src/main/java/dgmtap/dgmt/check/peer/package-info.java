/** Checks of a peer link's opening and closing. */
@NullMarked
package dgmtap.dgmt.check.peer;

import org.jspecify.annotations.NullMarked;
