/**
 * The interface between the analysis and a protocol. A {@link dgmtap.protocol.Protocol} says where frames end, and its
 * {@link dgmtap.protocol.Inspector} turns frames into messages and findings. Nothing here names a particular protocol.
 */
@NullMarked
package dgmtap.protocol;

import org.jspecify.annotations.NullMarked;
