/** The screens: the browser of traffic with its tabs and panes, and the game that a person plays. */
@NullMarked
package dgmtap.screen;

import org.jspecify.annotations.NullMarked;
