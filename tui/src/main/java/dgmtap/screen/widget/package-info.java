/** General controls that all screens share: lists, prompts, key bindings, notices and titles. */
@NullMarked
package dgmtap.screen.widget;

import org.jspecify.annotations.NullMarked;
