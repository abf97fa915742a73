/** The report of {@code check} as one self-contained HTML page, to send to the author of another program. */
@NullMarked
package dgmtap.cli.html;

import org.jspecify.annotations.NullMarked;
