/** The cryptography of DGMT, on Bouncy Castle: DSA, RSASSA-PSS and RSA-OAEP, with their near misses. */
@NullMarked
package dgmtap.dgmt.crypto;

import org.jspecify.annotations.NullMarked;
