/** Benchmarks of the proxy. They drive it from outside, as a process, with scripted and truly signed games. */
@NullMarked
package dgmtap.bench;

import org.jspecify.annotations.NullMarked;
