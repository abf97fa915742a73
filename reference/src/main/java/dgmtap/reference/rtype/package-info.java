/** An R-Type server with a short game of one level, and a bot that plays it. */
@NullMarked
package dgmtap.reference.rtype;

import org.jspecify.annotations.NullMarked;
