/** The files that a command line names. They are opened here, and no output destroys a capture, a key or a database. */
@NullMarked
package dgmtap.cli.files;

import org.jspecify.annotations.NullMarked;
