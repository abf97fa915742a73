/** A terminal as a grid of cells to draw on, and keys and clicks to take. It knows nothing of traffic. */
@NullMarked
package dgmtap.terminal;

import org.jspecify.annotations.NullMarked;
