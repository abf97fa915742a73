/**
 * DGMT's probe cases, as one {@link dgmtap.probe.ProbeSuite}. The cases themselves are in {@code server.cases} and
 * {@code peer}, and what both use is in {@code script}.
 */
@NullMarked
package dgmtap.reference.dgmt.probe;

import org.jspecify.annotations.NullMarked;
