/** Checks of what a client sends to its server. */
@NullMarked
package dgmtap.dgmt.check.client;

import org.jspecify.annotations.NullMarked;
