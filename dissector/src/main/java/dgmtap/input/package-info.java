/**
 * The files that users name: what they hold, told by content, and who may read those with secrets. Also the temporary
 * files that native libraries are loaded from.
 */
@NullMarked
package dgmtap.input;

import org.jspecify.annotations.NullMarked;
