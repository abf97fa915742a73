package dgmtap.dgmt.check;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Revision;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings for analysing DGMT.
 *
 * @param revision overrides what hellos announce
 * @param penaltyRules the rules that boards are replayed under
 * @param serverKey decrypts the encrypted fields
 */
public record DgmtOptions(
        boolean verifySignatures,
        @Nullable Revision revision,
        Set<PenaltyRule> penaltyRules,
        @Nullable ServerKey serverKey) {
    public static final DgmtOptions DEFAULTS = new DgmtOptions(true, null, Set.of(PenaltyRule.values()), null);
}
