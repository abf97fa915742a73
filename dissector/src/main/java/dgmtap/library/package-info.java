/** The entry point for programs that use dgmtap as a library. */
@NullMarked
package dgmtap.library;

import org.jspecify.annotations.NullMarked;
