/** The interface to a protocol's reference programs. Each protocol implements it in a package of its own below this. */
@NullMarked
package dgmtap.reference;

import org.jspecify.annotations.NullMarked;
