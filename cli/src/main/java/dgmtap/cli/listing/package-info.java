/** The forms in which {@code read} lists messages, and the options that choose among them. */
@NullMarked
package dgmtap.cli.listing;

import org.jspecify.annotations.NullMarked;
