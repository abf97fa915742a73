/** TCP reassembly: segments in any order in, stream events in causal order out. */
@NullMarked
package dgmtap.tcp;

import org.jspecify.annotations.NullMarked;
