/** Traces: messages, findings and the summary as JSON, written as they come and read back. */
@NullMarked
package dgmtap.trace;

import org.jspecify.annotations.NullMarked;
