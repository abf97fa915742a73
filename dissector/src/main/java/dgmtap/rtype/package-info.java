/** R-Type, a shooter for four: its packets, on TCP and UDP, and their checks. */
@NullMarked
package dgmtap.rtype;

import org.jspecify.annotations.NullMarked;
