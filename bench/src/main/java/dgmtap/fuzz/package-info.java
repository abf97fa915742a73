/** Fuzz targets for Jazzer, which {@code bench/fuzz} runs. The tests replay the inputs that have found bugs. */
@NullMarked
package dgmtap.fuzz;

import org.jspecify.annotations.NullMarked;
