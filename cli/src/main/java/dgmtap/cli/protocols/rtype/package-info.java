/** R-Type's options, and the wiring of its reference programs. */
@NullMarked
package dgmtap.cli.protocols.rtype;

import org.jspecify.annotations.NullMarked;
