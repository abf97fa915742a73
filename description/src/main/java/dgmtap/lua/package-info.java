/**
 * Translates descriptions to a Lua dissector for Wireshark. A description becomes tables, with a function for each
 * expression. The Lua files among this package's resources interpret those tables.
 */
package dgmtap.lua;
