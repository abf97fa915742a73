/** Targets for Jazzer. The tests replay what it has found. */
@NullMarked
package dgmtap.fuzz;

import org.jspecify.annotations.NullMarked;
