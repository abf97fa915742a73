/**
 * Unpacks gzip, zstd, lz4 and xz. Nothing is handed on before it has passed its checksum. A <em>member</em> is the part
 * of a file that has its own header and checksum: zstd and lz4 call it a frame, and xz a stream.
 */
@NullMarked
package dgmtap.compression;

import org.jspecify.annotations.NullMarked;
