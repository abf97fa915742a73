/**
 * Typical programming slips in a frame's layout. A frame that does not decode is corrected for each in turn, to see
 * which one makes it fit.
 */
@NullMarked
package dgmtap.dgmt.slip;

import org.jspecify.annotations.NullMarked;
