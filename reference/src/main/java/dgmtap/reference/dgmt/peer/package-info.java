/**
 * The reference peer: a client that plays, and verifies all that it receives. It does no I/O: a {@code Host} carries
 * it.
 */
@NullMarked
package dgmtap.reference.dgmt.peer;

import org.jspecify.annotations.NullMarked;
