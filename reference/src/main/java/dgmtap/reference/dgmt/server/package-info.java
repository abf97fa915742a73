/** The reference server, for all four revisions of DGMT. All network I/O goes through a {@code Host}. */
@NullMarked
package dgmtap.reference.dgmt.server;

import org.jspecify.annotations.NullMarked;
