/** Counts traffic by server port, so that a report can say what was there but was not decoded. */
@NullMarked
package dgmtap.census;

import org.jspecify.annotations.NullMarked;
