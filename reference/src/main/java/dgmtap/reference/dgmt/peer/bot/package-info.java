/** The bot that plays for a peer when no person does. */
@NullMarked
package dgmtap.reference.dgmt.peer.bot;

import org.jspecify.annotations.NullMarked;
