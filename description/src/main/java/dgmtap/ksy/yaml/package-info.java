/** Reads the YAML of a description into nodes that know their lines, within limits. */
package dgmtap.ksy.yaml;
