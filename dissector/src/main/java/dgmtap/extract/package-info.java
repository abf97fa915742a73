/** Copies the packets of captures to pcapng: all, or those that a filter needs, with findings as their comments. */
@NullMarked
package dgmtap.extract;

import org.jspecify.annotations.NullMarked;
