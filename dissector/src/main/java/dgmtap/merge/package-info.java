/**
 * Feeds the packets of several files, or of one whose parts are out of order, to one analysis: in the order in which
 * they were sent, and on one clock. {@link dgmtap.merge.CaptureMerger} is the way in.
 */
@NullMarked
package dgmtap.merge;

import org.jspecify.annotations.NullMarked;
