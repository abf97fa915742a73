/**
 * The easy way to add a protocol between clients and a server, used by plug-ins. Extend
 * {@link dgmtap.simple.SimpleProtocol} to say how frames are recognised, sized, decoded and checked. This package does
 * the rest.
 */
@NullMarked
package dgmtap.simple;

import org.jspecify.annotations.NullMarked;
