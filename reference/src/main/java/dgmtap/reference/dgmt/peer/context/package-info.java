/** What all parts of the reference peer share: its settings, its host and its log. */
@NullMarked
package dgmtap.reference.dgmt.peer.context;

import org.jspecify.annotations.NullMarked;
