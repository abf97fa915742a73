/** TCP reassembly, which turns segments in any order into stream events in causal order, and its reverse. */
@NullMarked
package dgmtap.tcp;

import org.jspecify.annotations.NullMarked;
