/** Repeatable random numbers, for generated traffic and injected faults. */
@NullMarked
package dgmtap.random;

import org.jspecify.annotations.NullMarked;
