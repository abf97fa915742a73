/** The conformance probe: scripts that make traffic, and hold an implementation's reactions to the specification. */
@NullMarked
package dgmtap.reference.dgmt.probe;

import org.jspecify.annotations.NullMarked;
