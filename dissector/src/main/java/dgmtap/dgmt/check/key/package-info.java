/** Checks of public keys, and of the fields that clients encrypt with the key of the server. */
@NullMarked
package dgmtap.dgmt.check.key;

import org.jspecify.annotations.NullMarked;
