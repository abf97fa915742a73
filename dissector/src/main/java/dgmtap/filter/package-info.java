/** Display filters in the style of Wireshark's. They select what is shown, and never affect the checks. */
@NullMarked
package dgmtap.filter;

import org.jspecify.annotations.NullMarked;
