/** One event of a DGMT connection, as trackers and checks receive it, and the work that is deferred on it. */
@NullMarked
package dgmtap.dgmt.event;

import org.jspecify.annotations.NullMarked;
