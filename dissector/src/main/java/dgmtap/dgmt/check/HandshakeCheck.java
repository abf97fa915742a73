package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.field.Value;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The opening of a peer link: who dials, in what order the steps come, and what they must repeat. */
final class HandshakeCheck {
    private static final Duration TIME_TO_ANSWER = Duration.ofSeconds(15);

    private final LinkIdentity identity;
    private final Connection connection;
    private final Set<LinkEnd> done = new HashSet<>();
    private boolean tracked;
    private boolean sawMessage;
    private @Nullable LinkEnd dialler;
    private @Nullable Handshake request;
    private @Nullable Place requestPlace;
    private @Nullable Handshake accepted;
    private @Nullable HelloFromPeer firstHello;

    HandshakeCheck(LinkIdentity identity, Connection connection, boolean fromStart) {
        this.identity = identity;
        this.connection = connection;
        this.tracked = fromStart;
    }

    /** Whether every message of the link has been seen. */
    boolean isTracked() {
        return tracked;
    }

    String state() {
        if (done.size() == 2) {
            return "handshake complete";
        }
        return tracked ? "handshake incomplete" : "seen in part";
    }

    void loseTrack() {
        tracked = false;
        sawMessage = true;
    }

    /** Passes on who a message says that the ends are, and returns whether it is one that opens a link. */
    boolean takeClaims(@Nullable DgmtMessage message, LinkEnd sender) {
        if (message instanceof HelloFromPeer hello && !done.contains(sender)) {
            identity.claim(sender, hello.lobbyId(), hello.peerId());
            return true;
        }
        Handshake claims = message instanceof ConnectionRequest first
                ? first.handshake()
                : message instanceof PeerMessage.HandshakeAnswer answer ? answer.handshake() : null;
        if (claims != null && request == null) {
            LinkEnd initiator = message instanceof ConnectionAccepted ? identity.opposite(sender) : sender;
            identity.claim(initiator, claims.lobbyId(), claims.initiatorId());
            identity.claim(identity.opposite(initiator), claims.lobbyId(), claims.listenerId());
        }
        return message instanceof ConnectionRequest;
    }

    /** A peer that will not answer a request must close the link. Takes each event of the link. */
    void checkAnswered(Hearing hearing) {
        Place asked = requestPlace;
        if (asked != null
                && dialler != null
                && tracked
                && hearing.event().kind() != FrameEvent.Kind.ENDED
                && hearing.event().moment().isLaterThan(asked.moment(), TIME_TO_ANSWER)) {
            String listener = identity.opposite(dialler).name();
            String message = listener + " let " + TIME_TO_ANSWER.toSeconds()
                    + " s pass without answering CONNECTION_REQUEST from " + dialler.name() + " or closing the link";
            hearing.aside(
                    Finding.of(CommonRules.NO_REPLY, asked, listener, message).inSection("4.1"));
            requestPlace = null;
        } else if (hearing.event().kind() != FrameEvent.Kind.FRAME) {
            requestPlace = null;
        }
    }

    void check(Exhibit exhibit, LinkEnd sender) {
        DgmtMessage message = exhibit.outer().message();
        if (message instanceof KeepAlive) {
            return;
        }
        tracked |= !sawMessage && message instanceof ConnectionRequest;
        sawMessage = true;
        if (message instanceof ConnectionRequest first) {
            checkRequest(exhibit, sender, first.handshake());
        } else if (message instanceof ConnectionAccepted second) {
            checkAccepted(exhibit, sender, second.handshake());
        } else if (message instanceof ConnectionAcknowledged third) {
            checkAcknowledged(exhibit, sender, third.handshake());
        } else if (message instanceof HelloFromPeer hello) {
            checkHello(exhibit, sender, hello);
        } else if (!done.contains(sender)) {
            outOfState(exhibit, "before the handshake is complete");
        }
    }

    private void checkRequest(Exhibit exhibit, LinkEnd sender, Handshake sent) {
        if (request != null) {
            outOfState(exhibit, "a second time");
            return;
        } else if (connection.openingSeen() && sender != identity.end(Side.INITIATOR)) {
            outOfState(exhibit, "from the peer that was dialled");
        }
        request = sent;
        requestPlace = exhibit.place();
        dialler = sender;
        LinkEnd listenerEnd = identity.opposite(sender);
        Member listener = identity.listenerAt(listenerEnd);
        if (listener != null && (listener.lobby().id() != sent.lobbyId() || listener.peerId() != sent.listenerId())) {
            reportWrongAddressee(exhibit, sender, sent, listener);
            return;
        } else if (sent.initiatorId() == sent.listenerId()) {
            mismatch(exhibit, "initiating_peer_id", "has one peer ID for both ends", "two IDs", sent.initiatorId());
            sender.claimedId = null;
            sender.presumed = null;
        } else if (listener != null && sender.presumed == null && !hasMember(listener.lobby(), sent.initiatorId())) {
            String message = exhibit.recipient() + " was dialled by peer " + sent.initiatorId() + ", which the server"
                    + " had not announced in " + listener.lobby().title();
            Seat seat = listener.seat();
            if (seat != null && seat.isIntact()) {
                seat.client()
                        .absences
                        .report(
                                exhibit,
                                exhibit.finding(DgmtRules.UNKNOWN_PEER, "initiating_peer_id", message)
                                        .blaming(null));
            }
        }
        checkChallenge(exhibit, sender, "initiating_challenge", sent.initiatorChallenge());
        checkDialler(exhibit, sender, listener);
    }

    private static boolean hasMember(Lobby lobby, int peerId) {
        return lobby.members().stream().anyMatch(member -> member.peerId() == peerId);
    }

    private void reportWrongAddressee(Exhibit exhibit, LinkEnd sender, Handshake sent, Member listener) {
        identity.dropClaims(listener, identity.opposite(sender));
        exhibit.name(sender.name(), listener.name());
        boolean wrongLobby = listener.lobby().id() != sent.lobbyId();
        String problem = "is addressed to peer " + sent.listenerId() + " of lobby " + sent.lobbyId() + ", but it dials "
                + listener.name() + ", peer " + listener.peerId() + " of lobby "
                + listener.lobby().id()
                + (!wrongLobby && sent.initiatorId() == listener.peerId() ? ": the two peer IDs are swapped" : "");
        if (wrongLobby) {
            mismatch(exhibit, "lobby_id", problem, listener.lobby().id(), sent.lobbyId());
        } else {
            mismatch(exhibit, "listening_peer_id", problem, listener.peerId(), sent.listenerId());
        }
    }

    private void checkAccepted(Exhibit exhibit, LinkEnd sender, Handshake sent) {
        if (request == null || accepted != null || sender == dialler) {
            outOfState(exhibit, "without a CONNECTION_REQUEST to answer");
            return;
        }
        accepted = sent;
        requestPlace = null;
        checkEcho(exhibit, sent, request.answeredWith(sent.listenerChallenge()), "CONNECTION_REQUEST");
        checkChallenge(exhibit, sender, "listening_challenge", sent.listenerChallenge());
    }

    private void checkAcknowledged(Exhibit exhibit, LinkEnd sender, Handshake sent) {
        if (request == null || accepted == null || sender != dialler || done.contains(sender)) {
            outOfState(exhibit, "without a CONNECTION_ACCEPTED to answer");
        } else if (!sent.equals(accepted)) {
            // If the second step was wrong, repeating either it or the first is no new fault.
            checkEcho(exhibit, sent, request.answeredWith(accepted.listenerChallenge()), "the steps before");
        }
        done.addAll(List.of(sender, identity.opposite(sender)));
    }

    private void checkEcho(Exhibit exhibit, Handshake sent, Handshake due, String source) {
        List<String> fields = List.of(
                "lobby_id", "initiating_peer_id", "listening_peer_id", "initiating_challenge", "listening_challenge");
        List<String> sentValues = values(sent);
        List<String> dueValues = values(due);
        for (int i = 0; i < fields.size(); i++) {
            if (!sentValues.get(i).equals(dueValues.get(i))) {
                boolean swapped = (i == 1 || i == 3) && sentValues.get(i + 1).equals(dueValues.get(i));
                String problem = "does not repeat " + fields.get(i) + " from " + source
                        + (swapped ? ": it is swapped with " + fields.get(i + 1) : "");
                mismatch(exhibit, fields.get(i), problem, dueValues.get(i), sentValues.get(i));
                return;
            }
        }
    }

    private static List<String> values(Handshake handshake) {
        return List.of(
                Long.toString(handshake.lobbyId()),
                Integer.toString(handshake.initiatorId()),
                Integer.toString(handshake.listenerId()),
                new Value.Id(handshake.initiatorChallenge()).display(),
                new Value.Id(handshake.listenerChallenge()).display());
    }

    private void checkHello(Exhibit exhibit, LinkEnd sender, HelloFromPeer hello) {
        if (!done.add(sender)) {
            outOfState(exhibit, "a second time");
            return;
        }
        Member listener = identity.listenerAt(identity.end(Side.ACCEPTOR));
        if (listener != null && hello.lobbyId() != listener.lobby().id()) {
            identity.dropClaims(listener, identity.end(Side.ACCEPTOR));
            exhibit.name(sender.name(), identity.opposite(sender).name());
            String problem = "names lobby " + hello.lobbyId() + ", but " + listener.name() + " is in "
                    + listener.lobby().title();
            mismatch(exhibit, "lobby_id", problem, listener.lobby().id(), hello.lobbyId());
        } else if (listener != null && sender == identity.end(Side.ACCEPTOR) && hello.peerId() != listener.peerId()) {
            identity.dropClaims(listener, sender);
            exhibit.name(listener.name(), exhibit.recipient());
            mismatch(exhibit, "peer_id", "gives a peer ID that is not its own", listener.peerId(), hello.peerId());
        } else if (listener == null && firstHello != null && firstHello.lobbyId() != hello.lobbyId()) {
            String message = exhibit.title() + " names lobby " + hello.lobbyId() + ", and the other side lobby "
                    + firstHello.lobbyId();
            exhibit.add(exhibit.finding(DgmtRules.HANDSHAKE_MISMATCH, "lobby_id", message)
                    .blaming(exhibit.recipient() + " or " + exhibit.sender())
                    .comparing(firstHello.lobbyId(), hello.lobbyId()));
        } else if (sender == identity.end(Side.INITIATOR)) {
            checkDialler(exhibit, sender, listener);
        }
        firstHello = hello;
    }

    private static void checkDialler(Exhibit exhibit, LinkEnd sender, @Nullable Member listener) {
        Member caller = sender.presumed;
        if (caller == null || listener == null || caller.lobby() != listener.lobby()) {
            return;
        }
        boolean legacy = exhibit.revision().isLegacy();
        if (legacy ? caller.joinedAfter(listener) : listener.joinedAfter(caller)) {
            String message = caller.name() + " dialled " + listener.name() + ", but " + listener.name() + " joined "
                    + (legacy ? "first" : "last") + " and so must dial";
            exhibit.add(exhibit.finding(DgmtRules.WRONG_DIALLER, "", message).inSection("4"));
        }
    }

    private void checkChallenge(Exhibit exhibit, LinkEnd sender, String field, long challenge) {
        LinkEnd other = identity.opposite(sender);
        Member own = sender.member != null ? sender.member : sender.presumed;
        Member counterpart = other.member != null ? other.member : other.presumed;
        if (own != null
                && counterpart != null
                && own.reuses(challenge, counterpart.info().endpoint())) {
            exhibit.accuse(
                    DgmtRules.CHALLENGE_REUSE, field, exhibit.title() + " has the challenge that it gave another peer");
        }
    }

    private static void mismatch(Exhibit exhibit, String field, String problem, Object expected, Object found) {
        exhibit.accuse(DgmtRules.HANDSHAKE_MISMATCH, field, exhibit.title() + " " + problem, expected, found);
    }

    /** After one step out of turn there is no telling what either side believes, so no more are reported. */
    private void outOfState(Exhibit exhibit, String when) {
        if (tracked) {
            String message = exhibit.outer().typeName() + " from " + exhibit.sender() + " comes " + when;
            exhibit.add(exhibit.finding(CommonRules.OUT_OF_STATE, "type", message)
                    .blaming(exhibit.sender())
                    .inSection("4.1"));
        }
        tracked = false;
    }
}
