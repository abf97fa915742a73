package dgmtap.dgmt.inspect;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.link.RevisionCheck;
import dgmtap.dgmt.check.link.TimeoutCheck;
import dgmtap.dgmt.check.peer.HandshakeTimeoutCheck;
import dgmtap.dgmt.check.peer.PeerMessageCheck;
import dgmtap.dgmt.check.round.RoundCheck;
import dgmtap.dgmt.check.signed.SignatureCheck;
import dgmtap.dgmt.check.signed.SignedMessageCheck;
import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundLog;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.state.peer.HandshakeTracker;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.state.peer.LinkIdentity;
import dgmtap.dgmt.state.peer.RoundStream;
import dgmtap.dgmt.state.peer.TrackedRound;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Report;
import dgmtap.status.EventScope;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Drives the trackers and checks of a connection between two peers. Each event waits until the server's
 * notices about its sender have had time to arrive.
 */
final class PeerLinkInspector implements LinkInspector {

    private final InspectionContext context;
    private final LinkIdentity identity;
    private final HandshakeTracker handshake;
    private final Optional<String> unknownVersion;
    private final Function<DeferredSteps, EventScope> scopeFinder = this::scopeOf;
    /** The sides that were sent bytes that can leave a program waiting for the rest of a frame. */
    private final Set<Side> mayBeStuck = EnumSet.noneOf(Side.class);

    private Revision likely;
    private boolean isFullyDescribed;

    PeerLinkInspector(InspectionContext context, FrameEvent first, boolean fromStart) {
        this.context = context;
        this.identity = new LinkIdentity(context.registry(), context.peers(), first, fromStart);
        this.handshake = new HandshakeTracker(identity, first.connection(), fromStart);
        this.unknownVersion =
                context.registry().unknownVersionAt(first.connection().acceptor());
        this.likely = requireNonNullElse(context.options().revision(), Revision.LATEST);
    }

    @Override
    public void inspect(DeferredSteps steps) {
        FrameEvent event = steps.event();
        LinkEnd end = identity.end(event.sender());
        if (event.kind() != FrameEvent.Kind.FRAME) {
            steps.atStart(() -> true, () -> startEvent(steps, end));
            return;
        }
        steps.atStart(() -> isReady(decode(steps), end), () -> {
            CheckedMessage checked = decode(steps);
            startFrame(checked, end);
            if (checked.hasSlip()) {
                // The receiver may not have understood it, so it owes no reaction.
                missMessage(end);
                mayBeStuck.add(event.sender().other());
            }
            if (!isFullyDescribed) {
                steps.atConclusion(report -> describe(checked, report));
            }
        });
    }

    @Override
    public Function<DeferredSteps, EventScope> scopeFinder() {
        return scopeFinder;
    }

    private EventScope scopeOf(DeferredSteps steps) {
        Lobby lobby = identity.certainLobby();
        boolean isRelayed = steps.message() instanceof CheckedMessage checked && checked.isRelayed();
        return new EventScope(true, lobby == null ? null : lobby.number(), isRelayed);
    }

    /** A frame is decoded only when its turn comes: thousands wait at a time, and as bytes they cost least. */
    private CheckedMessage decode(DeferredSteps steps) {
        if (steps.message() instanceof CheckedMessage known) {
            return known;
        }
        CheckedMessage checked = context.checks().onFrame.decode(steps, Channel.PEER, likely, unknownVersion.isEmpty());
        Decoded decoded = checked.outer();
        if (decoded.isExact() && context.options().revision() == null) {
            likely = decoded.revision();
        }
        return checked;
    }

    private void describe(CheckedMessage checked, Report report) {
        isFullyDescribed |= !report.wantsInsights();
        if (!isFullyDescribed) {
            isFullyDescribed = checked.message() instanceof Round
                    && Stream.of(Side.values())
                            .allMatch(side -> identity.end(side).isProven());
            checked.addInsight(Profiles.of(checked.steps().event().connection(), identity, handshake.describe()));
        }
    }

    private boolean isReady(CheckedMessage checked, LinkEnd end) {
        DgmtMessage message = checked.message();
        Integer originId = checked.originId();
        if (unknownVersion.isPresent()) {
            return true;
        } else if (originId != null) {
            return identity.certainLobby() == null || identity.relayedMember(originId, checked.moment()) != null;
        } else if (handshake.takeClaims(message, end) && !identity.resolveClaims()) {
            return false;
        } else if (message instanceof PeerMessage.Signed
                && !mayBeRelayed(checked, end)
                && !identity.tryToProve(end, checked.decoded())) {
            return false;
        }
        return !(message instanceof Round round)
                || end.stream(null).isReadyFor(context.games(), round, end.member(), checked.moment());
    }

    private static boolean mayBeRelayed(CheckedMessage checked, LinkEnd end) {
        return end.isResuming()
                && !checked.isRelayed()
                && (checked.message() instanceof Round || checked.message() instanceof ChatSend);
    }

    private void startEvent(DeferredSteps steps, LinkEnd end) {
        FrameEvent event = steps.event();
        checkTimeouts(steps);
        switch (event.kind()) {
            case JUNK, UNFINISHED, CUT_OFF -> {
                context.checks().onFrame.checkStrayBytes(steps, Channel.PEER, end.name());
                mayBeStuck.add(event.sender().other());
                loseTrack(end);
            }
            case GAP -> loseTrack(end);
            case ENDED -> {
                for (Side side : Side.values()) {
                    identity.end(side).streams().forEach(stream -> reviewLater(stream.player(), steps));
                }
                identity.release(steps);
            }
            case CLOSED -> noteRoundsComplete(end, event);
            case FRAME, ALTERED, RESET -> {}
        }
    }

    /** Takes a close or a keep-alive, which shows that no round before it is missing unless the link has a gap. */
    private void noteRoundsComplete(LinkEnd end, FrameEvent event) {
        if (handshake.isTracked()) {
            RoundStream opposite = identity.opposite(end).stream(null);
            end.stream(null)
                    .noteComplete(end.member(), opposite, event.moment(), event.kind() == FrameEvent.Kind.CLOSED);
        }
    }

    private void loseTrack(LinkEnd end) {
        end.setResuming(true);
        missMessage(end);
    }

    private void missMessage(LinkEnd end) {
        handshake.loseTrack();
        end.noteGap();
    }

    private void startFrame(CheckedMessage checked, LinkEnd end) {
        DgmtMessage message = checked.message();
        boolean mayBeRelayed = mayBeRelayed(checked, end);
        end.setResuming(false);
        if (unknownVersion.isEmpty() && !checked.isRelayed()) {
            handshake.takeClaims(message, end);
            identity.resolveClaims();
            if (message instanceof PeerMessage.Signed && !mayBeRelayed) {
                identity.identify(end, checked);
            }
        }
        checked.name(end.name(), identity.opposite(end).name());
        checkTimeouts(checked.steps());
        if (unknownVersion.isPresent()) {
            context.checks().onFrame.checkUnspecified(checked, unknownVersion.get());
            SignatureCheck.leaveUnverified(checked);
            return;
        }
        Integer originId = checked.originId();
        Member author = originId == null ? end.member() : identity.relayedMember(originId, checked.moment());
        if (originId != null) {
            checked.nameAuthor(author == null ? "peer " + originId : author.name());
        }
        boolean isUnderstood = context.checks().onFrame.check(checked);
        RevisionCheck.checkOnPeerLink(checked, end, context.options().revision());
        if (!isUnderstood) {
            missMessage(end);
            return;
        }
        HandshakeStep step = handshake.advance(checked, end);
        if (step != null) {
            context.checks().onHandshakeStep.forEach(check -> check.check(checked, step));
        }
        List<PeerMessageCheck> checks = context.checks().onPeerMessage;
        for (int i = 0; i < checks.size(); i++) {
            checks.get(i).check(checked, identity, end);
        }
        if (mayBeRelayed && (author == null || !author.hasSigned(checked.decoded()))) {
            SignatureCheck.leaveUnverified(checked);
            missMessage(end);
        } else if (message instanceof PeerMessage.Signed) {
            onSignedMessage(checked, end, author);
        } else if (message instanceof KeepAlive) {
            noteRoundsComplete(end, checked.steps().event());
        }
    }

    private void checkTimeouts(DeferredSteps steps) {
        HandshakeTimeoutCheck.check(steps, handshake);
        checkKeepAlive(steps, Side.INITIATOR);
        checkKeepAlive(steps, Side.ACCEPTOR);
    }

    private void checkKeepAlive(DeferredSteps steps, Side side) {
        LinkEnd end = identity.end(side);
        Moment silentSince = end.keepAlive().onEvent(steps.event());
        if (silentSince != null && !mayBeStuck.contains(side)) {
            TimeoutCheck.reportSilence(
                    steps, side, silentSince, end.name(), identity.opposite(end).name());
        }
    }

    private void onSignedMessage(CheckedMessage checked, LinkEnd end, @Nullable Member author) {
        OptionalLong sessionId = checked.decoded().sessionId();
        Lobby lobby = sessionId.isEmpty() ? identity.certainLobby() : identity.lobbyFor(sessionId.getAsLong());
        if (lobby != null && sessionId.isPresent() && author != null && !checked.isRelayed()) {
            author.recordSessionId(sessionId.getAsLong(), lobby);
        }
        // Here and for the other lists that run on every ROUND, a loop by index allocates no iterator.
        List<SignedMessageCheck> checks = context.checks().onSignedMessage;
        for (int i = 0; i < checks.size(); i++) {
            checks.get(i).check(checked, end, author, lobby);
        }
        if (lobby != null && checked.message() instanceof ChatSend chat) {
            checked.addInsight(new Insight.Chat(lobby.room(), checked.author(), chat.text()));
        } else if (lobby != null && checked.message() instanceof Round round) {
            boolean belongs = lobby.acceptsSessionId(round.sessionId());
            onRound(checked, end, new RoundStream.Arrival(checked, round, lobby, author, belongs));
        }
    }

    private void onRound(CheckedMessage checked, LinkEnd end, RoundStream.Arrival arrival) {
        RoundStream stream = end.stream(checked.originId());
        Player previous = stream.player();
        TrackedRound round = stream.add(context.games(), arrival, end, identity, handshake.isTracked());
        if (round.player() != previous) {
            reviewLater(previous, checked.steps());
        }
        checked.steps().atConclusion(round::hasAllEvidence, report -> {
            stream.conclude(round, checked.isAuthentic());
            List<RoundCheck> checks = context.checks().onRound;
            for (int i = 0; i < checks.size(); i++) {
                checks.get(i).check(checked, round);
            }
            if (report.wantsInsights()) {
                addRoundInsights(checked, round);
            }
        });
    }

    /** Links each hash to the round that it stands for, and shows the author's board. */
    private static void addRoundInsights(CheckedMessage checked, TrackedRound round) {
        List<RoundHash> hashes = round.message().hashes();
        for (int i = 0; i < hashes.size(); i++) {
            Player named = round.player().game().find(hashes.get(i).peerId());
            RoundLog.Entry covered =
                    named == null ? null : named.log().withHash(hashes.get(i).hash());
            if (covered != null) {
                checked.addReference("round", "round_hashes." + i, covered.reference());
            }
        }
        Insight.Snapshot snapshot = round.player().board().takeSnapshot();
        if (snapshot != null) {
            checked.addInsight(snapshot);
        }
    }

    /** Runs the checks of a player, and of its game if this was the last stream, once a stream of rounds ends. */
    private void reviewLater(@Nullable Player player, DeferredSteps steps) {
        if (player != null) {
            steps.atConclusion(report -> {
                if (player.statistics().takeForReview()) {
                    context.checks().onPlayer.forEach(check -> check.check(player, report));
                }
                player.game().onStreamEnded();
                if (!player.game().hasOpenStreams()) {
                    context.checks().onGame.forEach(check -> check.check(player.game(), report));
                }
            });
        }
    }
}
