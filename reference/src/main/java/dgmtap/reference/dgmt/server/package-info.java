/** The reference server, for all four revisions. It does no I/O: a {@code Host} carries it. */
@NullMarked
package dgmtap.reference.dgmt.server;

import org.jspecify.annotations.NullMarked;
