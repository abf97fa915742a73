/** The process's surroundings: the standard streams, the terminal, signals, and the exit status. */
@NullMarked
package dgmtap.cli.console;

import org.jspecify.annotations.NullMarked;
