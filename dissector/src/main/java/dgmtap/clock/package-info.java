/**
 * Finds out how the time stamps of captures relate: where a clock stepped, which parts continue each other, and by how
 * much the clocks of several hosts differ. It knows TCP and UDP, and no protocol above them.
 */
@NullMarked
package dgmtap.clock;

import org.jspecify.annotations.NullMarked;
