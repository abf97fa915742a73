/** Records live traffic and then analyses it, on background threads, so that neither delays forwarding. */
@NullMarked
package dgmtap.live;

import org.jspecify.annotations.NullMarked;
