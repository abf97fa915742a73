/** The interfaces through which a protocol offers its optional abilities to the commands. */
@NullMarked
package dgmtap.cli.wiring;

import org.jspecify.annotations.NullMarked;
