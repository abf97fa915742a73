/** Collections with a size limit, for state that grows with the traffic. */
@NullMarked
package dgmtap.bounded;

import org.jspecify.annotations.NullMarked;
