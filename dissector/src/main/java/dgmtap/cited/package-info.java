/** Keeps the messages that findings point at, so that a report can show their bytes after the input has been read. */
@NullMarked
package dgmtap.cited;

import org.jspecify.annotations.NullMarked;
