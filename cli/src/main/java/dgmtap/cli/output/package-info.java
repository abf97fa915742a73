/** Prints messages and reports, as text, JSON or JUnit XML. */
@NullMarked
package dgmtap.cli.output;

import org.jspecify.annotations.NullMarked;
