/** What a protocol provides, and the messages that it gives back. Nothing here names a protocol. */
@NullMarked
package dgmtap.protocol;

import org.jspecify.annotations.NullMarked;
