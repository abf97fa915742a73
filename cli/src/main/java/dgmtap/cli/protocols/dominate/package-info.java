/** The wiring of Dominate's reference programs. */
@NullMarked
package dgmtap.cli.protocols.dominate;

import org.jspecify.annotations.NullMarked;
