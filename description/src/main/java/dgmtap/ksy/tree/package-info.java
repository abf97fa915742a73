/** A checked description, as immutable data. Names are resolved and expressions are typed. Nothing here evaluates. */
package dgmtap.ksy.tree;
