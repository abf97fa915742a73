/**
 * What DGMT's server cases and peer cases share: a connection and a client that a script drives step by step, and keys.
 */
@NullMarked
package dgmtap.reference.dgmt.probe.script;

import org.jspecify.annotations.NullMarked;
