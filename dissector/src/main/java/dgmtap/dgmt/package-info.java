/** DGMT and DGMTP2P, the protocols of MindTris, as one {@code Protocol}. */
@NullMarked
package dgmtap.dgmt;

import org.jspecify.annotations.NullMarked;
