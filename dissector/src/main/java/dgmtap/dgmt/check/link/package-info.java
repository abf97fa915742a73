/**
 * Checks of a connection as a whole: framing, layout, revision, direction and timeouts. They come before all
 * others, and some decide whether a message is tracked at all, so the link inspectors call them directly.
 */
@NullMarked
package dgmtap.dgmt.check.link;

import org.jspecify.annotations.NullMarked;
