/** The man-in-the-middle proxy on real sockets. It carries out the commands of the pipeline, and decides nothing. */
@NullMarked
package dgmtap.proxy;

import org.jspecify.annotations.NullMarked;
