/** What the commands that watch live traffic share: their screen or listing, their trace and their recording. */
@NullMarked
package dgmtap.cli.live;

import org.jspecify.annotations.NullMarked;
