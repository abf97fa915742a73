package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Report;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a connection between two peers. Its events are looked at only once the server's notices have had time. */
final class PeerLink implements Follower {
    private static final Duration TIME_TO_CLOSE = Duration.ofSeconds(5);

    private final Context context;
    private final LinkIdentity identity;
    private final HandshakeCheck handshake;
    private final Optional<String> unknownVersion;
    private Revision likely;
    private boolean isFullyDescribed;

    PeerLink(Context context, FrameEvent first, boolean fromStart) {
        this.context = context;
        this.identity = new LinkIdentity(context.roster(), first, fromStart);
        this.handshake = new HandshakeCheck(identity, first.connection(), fromStart);
        this.unknownVersion =
                context.roster().unknownVersionAt(first.connection().acceptor());
        this.likely = requireNonNullElse(context.options().revision(), Revision.LATEST);
    }

    @Override
    public void follow(Hearing hearing) {
        FrameEvent event = hearing.event();
        LinkEnd end = identity.end(event.sender());
        if (event.kind() != FrameEvent.Kind.FRAME) {
            hearing.atStart(() -> true, () -> startEvent(hearing, end));
            return;
        }
        hearing.atStart(() -> isReady(exhibitOf(hearing), end), () -> {
            Exhibit exhibit = exhibitOf(hearing);
            startFrame(exhibit, end);
            if (!isFullyDescribed) {
                hearing.atConclusion(report -> describe(exhibit, report));
            }
        });
    }

    /** A frame is decoded only when its turn comes: thousands wait at a time, and as bytes they cost least. */
    private Exhibit exhibitOf(Hearing hearing) {
        Exhibit known = hearing.exhibit();
        if (known != null) {
            return known;
        }
        Decoded decoded = Codec.decodeLeniently(hearing.event().bytes(), Channel.PEER, likely);
        if (decoded.isExact() && context.options().revision() == null) {
            likely = decoded.revision();
        }
        return hearing.present(decoded);
    }

    private void describe(Exhibit exhibit, Report report) {
        isFullyDescribed |= !report.wantsInsights();
        if (!isFullyDescribed) {
            isFullyDescribed = exhibit.message() instanceof Round
                    && Stream.of(Side.values()).allMatch(side -> identity.end(side).isProven);
            exhibit.note(Profiles.of(exhibit.hearing().event().connection(), identity, handshake.state()));
        }
    }

    private boolean isReady(Exhibit exhibit, LinkEnd end) {
        DgmtMessage message = exhibit.message();
        Integer originId = exhibit.originId();
        if (unknownVersion.isPresent()) {
            return true;
        } else if (originId != null) {
            return identity.certainLobby() == null || identity.relayedMember(originId, exhibit.moment()) != null;
        } else if (handshake.takeClaims(message, end) && !identity.presume()) {
            return false;
        } else if (message instanceof PeerMessage.Signed
                && !mayBeRelayed(exhibit, end)
                && !identity.tryToProve(end, exhibit.decoded())) {
            return false;
        }
        return !(message instanceof Round round)
                || RoundStream.of(end, null).isReadyFor(round, end.member, exhibit.moment());
    }

    private static boolean mayBeRelayed(Exhibit exhibit, LinkEnd end) {
        return end.isResuming
                && !exhibit.isRelayed()
                && (exhibit.message() instanceof Round || exhibit.message() instanceof ChatSend);
    }

    private void startEvent(Hearing hearing, LinkEnd end) {
        FrameEvent event = hearing.event();
        checkSilence(hearing);
        switch (event.kind()) {
            case JUNK, UNFINISHED, CUT_OFF -> {
                hearing.aside(FramingCheck.explain(event, Channel.PEER, end.name()));
                loseTrack(end);
            }
            case GAP -> loseTrack(end);
            case ENDED -> {
                for (Side side : Side.values()) {
                    identity.end(side).streams.values().forEach(stream -> stream.end(hearing));
                }
                identity.release(hearing);
            }
            case FRAME, ALTERED, CLOSED, RESET -> {}
        }
    }

    private void loseTrack(LinkEnd end) {
        end.isResuming = true;
        missMessage(end);
    }

    private void missMessage(LinkEnd end) {
        handshake.loseTrack();
        RoundStream.of(end, null);
        end.streams.values().forEach(RoundStream::noteGap);
    }

    private void checkSilence(Hearing hearing) {
        if (hearing.event().kind() != FrameEvent.Kind.GAP) {
            handshake.checkAnswered(hearing);
        }
        LinkEnd initiator = identity.end(Side.INITIATOR);
        LinkEnd acceptor = identity.end(Side.ACCEPTOR);
        initiator.silence.check(hearing, initiator.name(), acceptor.name());
        acceptor.silence.check(hearing, acceptor.name(), initiator.name());
    }

    private void startFrame(Exhibit exhibit, LinkEnd end) {
        DgmtMessage message = exhibit.message();
        boolean mayBeRelayed = mayBeRelayed(exhibit, end);
        end.isResuming = false;
        if (unknownVersion.isEmpty() && !exhibit.isRelayed()) {
            handshake.takeClaims(message, end);
            identity.presume();
            if (message instanceof PeerMessage.Signed) {
                identity.settle(end, exhibit.decoded(), mayBeRelayed);
            }
        }
        exhibit.name(end.name(), identity.opposite(end).name());
        checkSilence(exhibit.hearing());
        if (unknownVersion.isPresent()) {
            LayoutCheck.noteGuess(exhibit, unknownVersion.get());
            SignatureCheck.leaveUnverified(exhibit);
            return;
        }
        Integer originId = exhibit.originId();
        Member author = originId == null ? end.member : identity.relayedMember(originId, exhibit.moment());
        if (originId != null) {
            exhibit.nameAuthor(author == null ? "peer " + originId : author.name());
        }
        boolean isUnderstood = LayoutCheck.check(exhibit);
        checkRevision(exhibit, end);
        if (!isUnderstood) {
            missMessage(end);
            return;
        }
        handshake.check(exhibit, end);
        checkStillWelcome(exhibit, end);
        if (mayBeRelayed && (author == null || !SignatureCheck.verifies(author, exhibit.decoded()))) {
            SignatureCheck.leaveUnverified(exhibit);
            missMessage(end);
        } else if (message instanceof PeerMessage.Signed) {
            checkSigned(exhibit, end, author);
        }
    }

    private void checkRevision(Exhibit exhibit, LinkEnd end) {
        Revision forced = context.options().revision();
        Member known = end.member != null ? end.member : end.presumed;
        Revision expected = forced != null ? forced : known != null ? known.revision() : null;
        if (expected == null) {
            return;
        }
        if (expected.isLegacy() == exhibit.revision().isLegacy() || exhibit.message() instanceof KeepAlive) {
            exhibit.labelRevision(expected.toString());
        } else if (exhibit.outer().isExact() && (forced != null || (known != null && known.seat() != null))) {
            LayoutCheck.reportMismatch(
                    exhibit, expected, forced != null ? "--revision says" : end.name() + " announced");
        }
    }

    private void checkStillWelcome(Exhibit exhibit, LinkEnd end) {
        Seat seat = end.member == null ? null : end.member.seat();
        Member other = identity.opposite(end).member;
        Moment told = seat == null || other == null ? null : seat.departureOf(other);
        if (told != null
                && told.nanos() > identity.openedAt().nanos()
                && exhibit.moment().isLaterThan(told, TIME_TO_CLOSE)) {
            String message = exhibit.sender() + " still sends to " + exhibit.recipient()
                    + " after being told, in packet " + told.packet() + ", that " + exhibit.recipient() + " had left";
            exhibit.add(Finding.of(DgmtRules.LINK_NOT_CLOSED, exhibit.place(), exhibit.sender(), message));
        }
    }

    private void checkSigned(Exhibit exhibit, LinkEnd end, @Nullable Member author) {
        SignatureCheck signature = SignatureCheck.start(context, exhibit, end, author);
        OptionalLong sessionId = exhibit.decoded().sessionId();
        Lobby lobby = sessionId.isEmpty() ? identity.certainLobby() : identity.lobbyFor(sessionId.getAsLong());
        if (lobby != null && exhibit.message() instanceof ChatSend chat) {
            exhibit.note(new Insight.Chat(lobby.room(), exhibit.author(), chat.text()));
        }
        if (lobby == null || sessionId.isEmpty()) {
            return;
        }
        boolean belongs = SessionCheck.check(exhibit, lobby, author, sessionId.getAsLong(), signature);
        if (exhibit.message() instanceof Round round) {
            RoundStream.of(end, exhibit.originId())
                    .take(
                            new RoundStream.Arrival(exhibit, round, lobby, author, signature, belongs),
                            end,
                            identity,
                            handshake.isTracked());
        }
    }
}
