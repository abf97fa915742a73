/** Picks from a recording what the clients of one server sent and received, in order. */
@NullMarked
package dgmtap.replay.script;

import org.jspecify.annotations.NullMarked;
