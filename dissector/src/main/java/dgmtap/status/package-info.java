/** What a protocol's checks have learnt about a live connection, for the proxy, which runs no checks itself. */
@NullMarked
package dgmtap.status;

import org.jspecify.annotations.NullMarked;
