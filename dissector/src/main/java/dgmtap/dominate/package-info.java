/**
 * Dominate, a game of world conquest. {@code Opcode} has the layouts, and {@code SessionChecks} lists the checks.
 */
@NullMarked
package dgmtap.dominate;

import org.jspecify.annotations.NullMarked;
