package dgmtap.dgmt.check.signed;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.LinkEnd;
import org.jspecify.annotations.Nullable;

/** A check of signed peer messages. One instance serves all links, on the analysis thread. */
public interface SignedMessageCheck {
    /**
     * Adds any findings to the message. It is called for every ROUND, so it must be cheap.
     *
     * @param end the end that sent the frame, which for a relay is not the author's
     * @param author null if it is not known
     * @param lobby null if it is not known
     */
    void check(CheckedMessage checked, LinkEnd end, @Nullable Member author, @Nullable Lobby lobby);
}
