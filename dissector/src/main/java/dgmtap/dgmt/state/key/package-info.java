/** Keys and what was done with them: parsed public keys, verifications, nonces and decrypted fields. */
@NullMarked
package dgmtap.dgmt.state.key;

import org.jspecify.annotations.NullMarked;
