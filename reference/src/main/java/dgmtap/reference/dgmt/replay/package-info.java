/** Maps DGMT's IDs, keys and accounts from a recording to the server that it is replayed against. */
@NullMarked
package dgmtap.reference.dgmt.replay;

import org.jspecify.annotations.NullMarked;
