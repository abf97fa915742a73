/**
 * The main screen, on which a user browses traffic: the tab bar, the filter, the status line, help and export. Its
 * subpackages import in one direction: {@code tab} and {@code play} use {@code pane}, which uses {@code widget}.
 */
@NullMarked
package dgmtap.screen;

import org.jspecify.annotations.NullMarked;
