/**
 * Traces: a run's messages, findings and summary as JSON records. They are written as a stream, and can be read back.
 */
@NullMarked
package dgmtap.trace;

import org.jspecify.annotations.NullMarked;
