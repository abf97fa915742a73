/** How a protocol has the proxy change its frames, so that the traffic which they announce passes the proxy too. */
@NullMarked
package dgmtap.proxy.rewrite;

import org.jspecify.annotations.NullMarked;
