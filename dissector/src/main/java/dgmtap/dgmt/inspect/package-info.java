/**
 * The driver of a DGMT analysis: for each event it updates the state and runs the checks. It words no
 * findings. Everything here runs on the analysis thread.
 */
@NullMarked
package dgmtap.dgmt.inspect;

import org.jspecify.annotations.NullMarked;
