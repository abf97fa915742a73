/** Decodes one frame by a description: its type, fields and summary, and what is wrong with it. */
package dgmtap.described.message;
