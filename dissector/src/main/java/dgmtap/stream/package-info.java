/** The events that every source of traffic is reduced to, be it a file or a socket. */
@NullMarked
package dgmtap.stream;

import org.jspecify.annotations.NullMarked;
