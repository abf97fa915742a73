/** Reference servers and bots for the protocols other than DGMT, each in a package of its own below this. */
@NullMarked
package dgmtap.reference;

import org.jspecify.annotations.NullMarked;
