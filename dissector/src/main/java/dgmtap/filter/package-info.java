/** Display filters in the style of Wireshark's. They choose what is shown, and never change a verdict. */
@NullMarked
package dgmtap.filter;

import org.jspecify.annotations.NullMarked;
