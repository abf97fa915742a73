/** Plays the clients of a recording to a live server. It does no I/O of its own: it asks a host. */
@NullMarked
package dgmtap.replay;

import org.jspecify.annotations.NullMarked;
