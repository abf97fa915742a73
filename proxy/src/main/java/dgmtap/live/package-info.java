/** Takes live traffic off the threads that carry it: to a recording first, and then to the analysis. */
@NullMarked
package dgmtap.live;

import org.jspecify.annotations.NullMarked;
