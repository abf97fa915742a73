/**
 * The short way to write a protocol: say how to frame, decode and check it, and the rest is done here. Plug-ins use
 * it.
 */
@NullMarked
package dgmtap.simple;

import org.jspecify.annotations.NullMarked;
