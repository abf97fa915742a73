package dgmtap.reference.dgmt.peer.game;

import dgmtap.dgmt.board.AppendingReplay;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Playfield;
import dgmtap.dgmt.board.Replay;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.reference.dgmt.peer.links.LobbyMember;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/** What this peer knows of another player in the game: its rounds, and its board as replayed from them. */
final class OpponentState {
    final LobbyMember member;
    final RecentRounds rounds = new RecentRounds();
    final Replay replay;
    /** A second replay, which shows whether the opponent takes repeated pieces for new ones. */
    final AppendingReplay appending;
    /** Rounds whose pieces the server has not dealt here yet. */
    final Deque<Round> waitingRounds = new ArrayDeque<>();

    Duration lastRoundAt;
    /** The latest round that came over its own link, and not through a relay. */
    long lastDirectNumber = -1;

    long nextPiece;
    /** No known penalty rule explains its board, so its moves are no longer judged. */
    boolean hasReplayFailed;

    /** It has left or was dropped, or its link has ended. */
    boolean isGone;
    /** It was dropped, or left while playing. Other peers may have more of its rounds, so it gets no rank. */
    boolean isUnranked;

    /** The opponent's penalty rule is not known, so its board is replayed under every rule. */
    OpponentState(LobbyMember member, long sessionId, Duration now) {
        this.member = member;
        this.replay = new Replay(Set.of(PenaltyRule.values()), sessionId);
        this.appending = new AppendingReplay(replay);
        this.lastRoundAt = now;
    }

    int peerId() {
        return member.peerId();
    }

    /** False if some of its moves could not be replayed, so that its score is not known. */
    boolean isFullyReplayed() {
        return !hasReplayFailed && (waitingRounds.isEmpty() || member.isDropped());
    }

    /** Its board under the given penalty rule if that rule still explains its moves, or else under one that does. */
    Playfield fieldUnder(PenaltyRule rule) {
        return replay.fields().stream()
                .filter(field -> field.rule() == rule)
                .findFirst()
                .orElse(replay.fields().get(0));
    }

    long lines() {
        return replay.fields().get(0).lines();
    }
}
