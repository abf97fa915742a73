/**
 * The entry point. It parses the command line, runs a command, and turns every failure into a message and an exit
 * status.
 */
@NullMarked
package dgmtap.cli;

import org.jspecify.annotations.NullMarked;
