/** Parses the text of expressions. Names are not yet resolved, and nothing has a type. */
package dgmtap.ksy.syntax;
