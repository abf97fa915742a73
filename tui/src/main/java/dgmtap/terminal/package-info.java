/**
 * A terminal as a grid of cells to draw on, and as a source of keys and clicks. It knows nothing of traffic. A {@code
 * Display} runs a {@code View}, which draws into an {@code Area}.
 */
@NullMarked
package dgmtap.terminal;

import org.jspecify.annotations.NullMarked;
