/** Finds the frames of a described protocol in a stream, and follows its phases. */
package dgmtap.described.framing;
