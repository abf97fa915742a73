/** What the server keeps: accounts, results and its key. */
@NullMarked
package dgmtap.store;

import org.jspecify.annotations.NullMarked;
