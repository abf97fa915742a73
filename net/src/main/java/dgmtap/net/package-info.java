/** The one set-up of Netty: an event loop that listens, connects and keeps timers. It knows no protocol. */
@NullMarked
package dgmtap.net;

import org.jspecify.annotations.NullMarked;
