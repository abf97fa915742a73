/** DGMT's options, and the wiring of its rewriters, reference programs, probe cases and demo. */
@NullMarked
package dgmtap.cli.protocols.dgmt;

import org.jspecify.annotations.NullMarked;
