/** Pairs live replies with recorded ones, and finds the fields in which they differ. */
@NullMarked
package dgmtap.replay.compare;

import org.jspecify.annotations.NullMarked;
