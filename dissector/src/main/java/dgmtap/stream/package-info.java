/** Connections and their byte streams. Capture files, the sniffer and the proxy all produce these same events. */
@NullMarked
package dgmtap.stream;

import org.jspecify.annotations.NullMarked;
