/**
 * Benchmarks of the proxy and the server, which drive them as separate processes, and the generator of the capture that
 * {@code bench/check} times.
 */
@NullMarked
package dgmtap.bench;

import org.jspecify.annotations.NullMarked;
