/** Remembers where a connection's earlier messages lie, so that a finding can link to them. */
@NullMarked
package dgmtap.history;

import org.jspecify.annotations.NullMarked;
