/** Opens the input that a user names: detects its format by content, unpacks gzip, and feeds it to an analysis. */
@NullMarked
package dgmtap.input;

import org.jspecify.annotations.NullMarked;
