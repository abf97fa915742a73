/**
 * Runs cases against a DGMT server: finds its revision, gives each case fresh clients, and notices when it crashes.
 */
@NullMarked
package dgmtap.reference.dgmt.probe.server;

import org.jspecify.annotations.NullMarked;
