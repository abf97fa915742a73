/**
 * Finds the programming slip behind a failed check, by reading the bytes again under typical mistakes. Checks
 * call it only after a failure. It returns words, and adds no findings.
 */
@NullMarked
package dgmtap.dgmt.diagnosis;

import org.jspecify.annotations.NullMarked;
