/** Parses bytes by a compiled description. A parse that runs out of bytes can go on when more arrive. */
package dgmtap.ksy.parse;
