/**
 * The cases for a DGMT client, and the server and lobby members that the probe plays for them. A new case goes into the
 * class of its section, whose name ends in {@code Cases}.
 */
@NullMarked
package dgmtap.reference.dgmt.probe.peer;

import org.jspecify.annotations.NullMarked;
