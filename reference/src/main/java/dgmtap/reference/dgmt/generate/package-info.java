/** Runs the reference server and peers on a virtual network, to make traffic that is the same for the same seed. */
@NullMarked
package dgmtap.reference.dgmt.generate;

import org.jspecify.annotations.NullMarked;
