/** Searches messages, compares them, and writes filters for their values. It draws nothing. */
@NullMarked
package dgmtap.screen.query;

import org.jspecify.annotations.NullMarked;
