/** The man-in-the-middle proxy. It forwards first, and hands what each side sent to a stream listener. */
@NullMarked
package dgmtap.proxy;

import org.jspecify.annotations.NullMarked;
