/** The user accounts of each server, as far as its answers show them. */
@NullMarked
package dgmtap.dgmt.state.account;

import org.jspecify.annotations.NullMarked;
