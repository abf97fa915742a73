/** The way in for other programs. */
@NullMarked
package dgmtap.library;

import org.jspecify.annotations.NullMarked;
