/** Decodes the traffic on a screen again when a description file is saved. */
@NullMarked
package dgmtap.cli.reload;

import org.jspecify.annotations.NullMarked;
