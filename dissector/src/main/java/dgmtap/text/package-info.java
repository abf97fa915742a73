/** Text for people: escaping text from the wire, measuring its width, wording counts, and reading saved text files. */
@NullMarked
package dgmtap.text;

import org.jspecify.annotations.NullMarked;
