/** Text for people: making wire text safe to show, measuring it, and wording counts and suggestions. */
@NullMarked
package dgmtap.text;

import org.jspecify.annotations.NullMarked;
