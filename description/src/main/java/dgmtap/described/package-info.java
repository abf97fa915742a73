/** Makes a protocol from a description, and checks its connections. */
package dgmtap.described;
