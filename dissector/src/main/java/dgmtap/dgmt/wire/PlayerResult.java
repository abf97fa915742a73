package dgmtap.dgmt.wire;

import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;

/**
 * One entry of GAME_END. Rank 1 is the winner, and rank 0 is undetermined.
 *
 * <pre>peer_id(1) rank(1) score(4)</pre>
 */
public record PlayerResult(int peerId, int rank, long score) {
    static PlayerResult read(Cursor in) {
        return in.group("result", c -> new PlayerResult(c.u8("peer_id"), c.u8("rank"), c.u32("score")));
    }

    void write(FieldWriter out) {
        out.u8(peerId).u8(rank).u32(score);
    }

    @Override
    public String toString() {
        return "peer " + peerId + " rank " + rank + " score " + score;
    }
}
