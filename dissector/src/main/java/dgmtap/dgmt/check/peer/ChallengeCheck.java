package dgmtap.dgmt.check.peer;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.state.peer.LinkDirection;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.field.Value;
import dgmtap.finding.Evidence;
import dgmtap.finding.Place;

/** Whether each challenge looks random, and serves one handshake only. */
public final class ChallengeCheck implements HandshakeCheck {
    private static final int MAX_CHALLENGES = 4096;

    /** One random challenge in 2^48 is below this. */
    private static final long MIN_RANDOM = 1 << 16;

    /** By host, so that a challenge is recognised in another lobby, and without the server's connections. */
    private final LruMap<HostChallenge, Use> uses = new LruMap<>(LruMap.Order.INSERTION, MAX_CHALLENGES);

    private record HostChallenge(Bytes host, long challenge) {}

    private record Use(Handshake handshake, LinkDirection direction, Place place) {}

    @Override
    public void check(CheckedMessage checked, HandshakeStep step) {
        DgmtMessage message = step.counts() ? checked.outer().message() : null;
        if (message instanceof ConnectionRequest request) {
            Handshake sent = request.handshake();
            checkChallenge(checked, step, sent, "initiating_challenge", sent.initiatorChallenge());
        } else if (message instanceof ConnectionAccepted accepted
                && accepted.handshake().equals(step.expected())) {
            Handshake sent = accepted.handshake();
            if (sent.listenerChallenge() == sent.initiatorChallenge() && !isSmall(sent.listenerChallenge())) {
                String text = checked.title() + " gives " + checked.recipient() + "'s challenge as its own";
                checked.add(checked.finding(DgmtRules.CHALLENGE_REUSE, "listening_challenge", text)
                        .citing(step.previous()));
            } else {
                checkChallenge(checked, step, sent, "listening_challenge", sent.listenerChallenge());
            }
        }
    }

    private void checkChallenge(
            CheckedMessage checked, HandshakeStep step, Handshake sent, String field, long challenge) {
        String shown = new Value.Id(challenge).display();
        if (isSmall(challenge)) {
            String message = checked.title() + " has the challenge " + challenge + ", which is not 8 random bytes";
            checked.addFinding(HandshakeRules.CHALLENGE_NOT_RANDOM, field, message, "8 random bytes", shown);
            return;
        }
        LinkEnd sender = step.sender();
        Use before = uses.put(
                new HostChallenge(sender.endpoint().address().compact(), challenge),
                new Use(sent, sender.direction(), checked.place()));
        if (before == null) {
            return;
        }
        // A capture of both sides of a proxy shows one handshake on two links at once.
        boolean isSamePair = isSamePair(before.handshake, sent);
        if (!isSamePair || before.direction.hasHandshakeEndedBefore(step.link().openedAt())) {
            String message = checked.title() + " has the challenge that it gave "
                    + (isSamePair ? "in an earlier handshake" : "another peer") + ", in "
                    + before.place.moment().packetName();
            checked.addFinding(
                    DgmtRules.CHALLENGE_REUSE,
                    field,
                    message,
                    "8 new random bytes",
                    shown,
                    Evidence.of("the challenge's first use", before.place));
        }
    }

    private static boolean isSmall(long challenge) {
        return Long.compareUnsigned(challenge, MIN_RANDOM) < 0;
    }

    private static boolean isSamePair(Handshake one, Handshake other) {
        return one.lobbyId() == other.lobbyId()
                && one.initiatorId() == other.initiatorId()
                && one.listenerId() == other.listenerId();
    }
}
