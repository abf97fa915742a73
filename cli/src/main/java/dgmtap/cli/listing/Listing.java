package dgmtap.cli.listing;

import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import java.util.function.Consumer;

/**
 * An output of messages that has been begun.
 *
 * @param listener prints the results of an analysis
 * @param ending prints what follows the last message
 */
public record Listing(AnalysisListener listener, Consumer<Summary> ending) {}
