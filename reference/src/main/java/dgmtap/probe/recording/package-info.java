/**
 * Turns the probe's own connections into packets, for the pcapng file and for the analysis that {@code check} runs.
 */
@NullMarked
package dgmtap.probe.recording;

import org.jspecify.annotations.NullMarked;
