/**
 * The cases for a DGMT server, filed by section of the specification. A new case goes into its section's class, and a
 * new section into {@link dgmtap.reference.dgmt.probe.server.cases.ServerCases}.
 */
@NullMarked
package dgmtap.reference.dgmt.probe.server.cases;

import org.jspecify.annotations.NullMarked;
