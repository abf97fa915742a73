/** Explains findings in text: their bytes, their rules, and the documents that state those rules. */
@NullMarked
package dgmtap.cli.explain;

import org.jspecify.annotations.NullMarked;
