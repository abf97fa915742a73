/** The list of built-in protocols. No other protocol-neutral package of the dissector may name a protocol. */
@NullMarked
package dgmtap.registry;

import org.jspecify.annotations.NullMarked;
