/** Pairs replies with their requests, and finds the requests that got no reply in time. */
@NullMarked
package dgmtap.reply;

import org.jspecify.annotations.NullMarked;
