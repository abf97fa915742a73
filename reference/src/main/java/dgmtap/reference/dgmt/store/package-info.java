/** Where the reference server keeps its accounts, game results and key: in SQLite, or in memory. */
@NullMarked
package dgmtap.reference.dgmt.store;

import org.jspecify.annotations.NullMarked;
