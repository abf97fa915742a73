/**
 * Proves that states on different connections held at the same time, although the order between connections is
 * uncertain.
 */
@NullMarked
package dgmtap.overlap;

import org.jspecify.annotations.NullMarked;
