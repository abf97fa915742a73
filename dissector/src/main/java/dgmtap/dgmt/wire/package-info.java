/** The messages of DGMT and DGMTP2P in every revision: their layouts for reading and writing, and their frames. */
@NullMarked
package dgmtap.dgmt.wire;

import org.jspecify.annotations.NullMarked;
