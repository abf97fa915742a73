/** What a protocol's checks have learnt about a connection, for the proxy and for judging the effects of its faults. */
@NullMarked
package dgmtap.status;

import org.jspecify.annotations.NullMarked;
