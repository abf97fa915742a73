/** DGMT's reference programs, as the commands start them. The packages below this hold the programs themselves. */
@NullMarked
package dgmtap.reference.dgmt;

import org.jspecify.annotations.NullMarked;
