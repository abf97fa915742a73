/** Findings as data: which rule was broken, by whom, and in which bytes. */
@NullMarked
package dgmtap.finding;

import org.jspecify.annotations.NullMarked;
