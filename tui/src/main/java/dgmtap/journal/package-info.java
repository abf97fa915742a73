/** All that a run has given out, kept compactly and indexed for browsing. */
@NullMarked
package dgmtap.journal;

import org.jspecify.annotations.NullMarked;
