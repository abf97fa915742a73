/** What is pending on one connection: expected replies, timers, and findings that await confirmation. */
@NullMarked
package dgmtap.dgmt.state.connection;

import org.jspecify.annotations.NullMarked;
