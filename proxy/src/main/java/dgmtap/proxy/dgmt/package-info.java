/**
 * Rewrites DGMT in the proxy: relays in place of the peers' addresses, and the proxy's key in place of the server's.
 */
@NullMarked
package dgmtap.proxy.dgmt;

import org.jspecify.annotations.NullMarked;
