package dgmtap.reference.dgmt.peer;

import dgmtap.dgmt.board.AppendingReplay;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Replay;
import dgmtap.dgmt.wire.PeerMessage.Round;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/** Another player in the game: its rounds, and its board as they build it. */
final class Opponent {
    final Fellow fellow;
    final History history = new History();
    final Replay replay;
    final AppendingReplay appending;
    /** Rounds whose pieces the server has not dealt here yet. */
    final Deque<Round> unplayed = new ArrayDeque<>();

    Duration lastHeard;
    long lastDirectNumber = -1;
    long nextPiece;
    /** No known penalty rule explains its board, so its moves are no longer judged. */
    boolean isBoardLost;

    boolean isGone;
    /** It was dropped, or vanished in mid-play. Others may have seen more of it, so it gets no rank. */
    boolean isUnranked;

    /** Its program's penalty rule is not known, so all are followed. */
    Opponent(Fellow fellow, long sessionId, Duration now) {
        this.fellow = fellow;
        this.replay = new Replay(Set.of(PenaltyRule.values()), sessionId);
        this.appending = new AppendingReplay(replay);
        this.lastHeard = now;
    }

    int peerId() {
        return fellow.peerId();
    }

    /** False if some of its moves could not be replayed, so that its score is not known. */
    boolean isBoardFollowed() {
        return !isBoardLost && (unplayed.isEmpty() || fellow.isDropped);
    }

    long lines() {
        return replay.fields().get(0).lines();
    }
}
