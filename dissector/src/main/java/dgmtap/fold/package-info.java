/** Folds traffic that a capture holds twice, on both sides of a NAT or a relay, so that it is analysed once. */
@NullMarked
package dgmtap.fold;

import org.jspecify.annotations.NullMarked;
