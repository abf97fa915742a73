/** Reading and writing the fields of a message, and the tree that names them and their bytes. */
@NullMarked
package dgmtap.field;

import org.jspecify.annotations.NullMarked;
