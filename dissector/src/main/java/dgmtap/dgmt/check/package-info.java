/**
 * What all DGMT checks share: the rules, the options, and the message that takes findings. The checks are in
 * the subpackages, by subject, and {@code dgmtap.dgmt.inspect.Checks} lists them.
 */
@NullMarked
package dgmtap.dgmt.check;

import org.jspecify.annotations.NullMarked;
