/** Checks the YAML of a description, resolves its names, infers its types, and builds its tree. */
package dgmtap.ksy.compile;
