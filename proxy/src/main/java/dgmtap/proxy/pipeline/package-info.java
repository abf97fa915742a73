/**
 * The proxy's decisions, without I/O: bytes and datagrams come in, and commands to forward, record and open relays go
 * out. Everything here runs on one thread, unless it says otherwise.
 */
@NullMarked
package dgmtap.proxy.pipeline;

import org.jspecify.annotations.NullMarked;
