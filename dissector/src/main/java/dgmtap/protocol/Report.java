package dgmtap.protocol;

import dgmtap.finding.Finding;

/** Where judgements put their results. */
public interface Report {
    void message(Message message);

    /** A finding that no message carries. */
    void finding(Finding finding);

    void game(GameResult game);

    /** Whether anyone looks at {@link Message#insights}. If not, those that take work may be left out. */
    boolean wantsInsights();
}
