/** Decides what becomes of each UDP datagram in the proxy. Like the pipeline for TCP, it does no I/O. */
@NullMarked
package dgmtap.proxy.datagram;

import org.jspecify.annotations.NullMarked;
