package dgmtap.protocol;

import dgmtap.finding.Finding;

/** Receives the results of judgements. Call it only on the thread that feeds the analysis. */
public interface Report {
    /** Reports a message, together with the findings that it carries. */
    void message(Message message);

    /** Reports a finding that is not among the findings of a message. */
    void finding(Finding finding);

    /** Reports the final state of a game, for the summary. */
    void game(GameResult game);

    /** Whether anything reads {@link Message#insights}. If not, a protocol may leave out those that are costly. */
    boolean wantsInsights();
}
