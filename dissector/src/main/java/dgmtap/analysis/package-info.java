/**
 * The pipeline from stream events to a summary. {@link dgmtap.analysis.Analysis} is its entry point.
 *
 * <pre>
 * PacketFeed or the proxy -- stream events --&gt; StreamFramer -- frame events --&gt; the protocol's Inspector
 *     -- judgements --&gt; JudgementQueue -- messages, findings --&gt; SummaryBuilder and the AnalysisListener
 * </pre>
 */
@NullMarked
package dgmtap.analysis;

import org.jspecify.annotations.NullMarked;
