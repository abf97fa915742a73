/** Loads a Kaitai Struct description with its imports, checks it, and compiles it to a tree of typed nodes. */
package dgmtap.ksy;
