/** Checks of a server's replies and notices. */
@NullMarked
package dgmtap.dgmt.check.server;

import org.jspecify.annotations.NullMarked;
