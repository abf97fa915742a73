/** The screen on which a person plays a game. */
@NullMarked
package dgmtap.screen.play;

import org.jspecify.annotations.NullMarked;
