/** Frames whose header is wrong in a typical way: where they end, and what their sender got wrong. */
@NullMarked
package dgmtap.dgmt.slip.header;

import org.jspecify.annotations.NullMarked;
