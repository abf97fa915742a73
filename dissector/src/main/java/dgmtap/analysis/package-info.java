/** The pipeline: stream events are framed, judged in order by their protocol, and summed up. */
@NullMarked
package dgmtap.analysis;

import org.jspecify.annotations.NullMarked;
