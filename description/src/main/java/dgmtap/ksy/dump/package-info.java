/** Parses a whole file, evaluates all its instances, and writes the result as JSON or as text. */
package dgmtap.ksy.dump;
