/** What the server keeps: accounts, results and its key. */
@NullMarked
package dgmtap.reference.dgmt.store;

import org.jspecify.annotations.NullMarked;
