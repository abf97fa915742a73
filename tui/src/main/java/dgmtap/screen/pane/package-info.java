/**
 * Panes that draw one thing from the traffic, such as a message, a finding, a board or the chat. The tabs and the play
 * screen are composed of them.
 */
@NullMarked
package dgmtap.screen.pane;

import org.jspecify.annotations.NullMarked;
