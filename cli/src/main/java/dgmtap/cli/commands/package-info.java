/** One class for each command. A command joins the other modules together, and names no protocol's types. */
@NullMarked
package dgmtap.cli.commands;

import org.jspecify.annotations.NullMarked;
