/** Opens the input that a user names: detects its format by content, unpacks it, and feeds it to an analysis. */
@NullMarked
package dgmtap.input;

import org.jspecify.annotations.NullMarked;
