/** The tabs of the main screen, and the selection and filter that they share. {@code Tabs} lists them. */
@NullMarked
package dgmtap.screen.tab;

import org.jspecify.annotations.NullMarked;
