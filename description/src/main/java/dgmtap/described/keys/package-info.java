/** Reads and checks what a description says under {@code -dgmtap}. */
package dgmtap.described.keys;
