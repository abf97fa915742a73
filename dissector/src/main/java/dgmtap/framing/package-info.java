/** Cuts a stream of bytes into frames, for the analysis, the proxy and the reference programs alike. */
@NullMarked
package dgmtap.framing;

import org.jspecify.annotations.NullMarked;
