package dgmtap.screen;

import dgmtap.screen.tab.BreakpointControl;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a journal's traffic comes from.
 *
 * @param progress how much of a file has been read, from 0 to 1; negative if that is not known
 * @param holdsSecrets whether messages show decrypted passwords, so that an export must be private
 * @param breakpointControl null unless messages can be held
 */
public record TrafficSource(
        String name,
        boolean isLive,
        DoubleSupplier progress,
        boolean holdsSecrets,
        @Nullable BreakpointControl breakpointControl) {}
