/** The commands. They wire the other modules together and print; they decide nothing about a protocol. */
@NullMarked
package dgmtap.cli;

import org.jspecify.annotations.NullMarked;
