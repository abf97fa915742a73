/** Immutable byte strings, and the ranges that point into them. */
@NullMarked
package dgmtap.bytes;

import org.jspecify.annotations.NullMarked;
