/** What the reference programs of all protocols that extend {@code SimpleProtocol} share. */
@NullMarked
package dgmtap.reference.simple;

import org.jspecify.annotations.NullMarked;
