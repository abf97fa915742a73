/**
 * Stores the results of an analysis in bounded memory, and indexes them for the screens. {@code Journal} is the way in.
 *
 * <p>Each result is an {@code Entry} with a <em>position</em>, which counts all entries from 0. A <em>row</em> counts
 * only the entries of one list, such as those that pass a filter. Neither changes when older entries are evicted.
 */
@NullMarked
package dgmtap.journal;

import org.jspecify.annotations.NullMarked;
