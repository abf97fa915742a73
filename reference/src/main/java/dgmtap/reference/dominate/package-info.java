/** A Dominate server whose robots play for anyone who watches, and a bot that does. */
@NullMarked
package dgmtap.reference.dominate;

import org.jspecify.annotations.NullMarked;
