/**
 * The part of the conformance probe that knows no protocol: cases, their results, and running a case's script against a
 * host. A protocol offers its cases by implementing {@link dgmtap.probe.ProbeSuite}.
 */
@NullMarked
package dgmtap.probe;

import org.jspecify.annotations.NullMarked;
