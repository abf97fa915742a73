/** Parses the values of options that several commands share: addresses, filters, and choices between words. */
@NullMarked
package dgmtap.cli.options;

import org.jspecify.annotations.NullMarked;
