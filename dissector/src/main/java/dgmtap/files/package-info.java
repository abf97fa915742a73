/** Local files: owner-only files for secrets, temporary folders for native libraries, and wording for I/O errors. */
@NullMarked
package dgmtap.files;

import org.jspecify.annotations.NullMarked;
