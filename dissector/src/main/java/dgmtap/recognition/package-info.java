/**
 * Finds the protocol of each TCP connection and UDP flow, and turns its bytes into frame events. {@link
 * dgmtap.recognition.StreamFramer} is its entry point.
 */
@NullMarked
package dgmtap.recognition;

import org.jspecify.annotations.NullMarked;
