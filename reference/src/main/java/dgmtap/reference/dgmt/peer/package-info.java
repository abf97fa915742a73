/**
 * The reference peer: a client that plays one game, and verifies all that it receives. This package takes it from the
 * hello to the lobby, and lets a person play. All I/O goes through a {@code Host}.
 */
@NullMarked
package dgmtap.reference.dgmt.peer;

import org.jspecify.annotations.NullMarked;
