/** Checks that apply to every signed peer message: the signature, its nonce, and the session ID. */
@NullMarked
package dgmtap.dgmt.check.signed;

import org.jspecify.annotations.NullMarked;
