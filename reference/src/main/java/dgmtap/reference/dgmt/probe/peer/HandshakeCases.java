package dgmtap.reference.dgmt.probe.peer;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseList;
import dgmtap.probe.NotPassedException;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import java.util.function.Consumer;

/**
 * Section 4.1: the handshake on a peer link. Each faulty handshake comes from a new member, so that cases do not affect
 * each other.
 */
final class HandshakeCases {
    private HandshakeCases() {}

    static void addTo(CaseList<Revision, PeerCaseContext> cases) {
        cases.beginSection("4.1 Handshake");
        addCorrectHandshakes(cases);
        addFaultyHandshakes(cases);
    }

    private static void addCorrectHandshakes(CaseList<Revision, PeerCaseContext> cases) {
        cases.add(
                "handshake-on-joining",
                "It shakes hands with a member who was there",
                inLobby(context -> context.client().linkedCreator()));
        cases.add(
                "handshake-with-newcomer",
                "It shakes hands with a member who comes later",
                inLobby(context -> context.members().firstLinked().link().requireOpen("after the handshake")));
        // The next two cases may make a client hang. Each directly follows a handshake that the client responded to, so
        // that a hang is attributed to the right case.
        cases.add("accepts-keep-alive", "It keeps a link on which a keep-alive comes", inLobby(context -> {
            ScriptedConnection link = given(() -> {
                // This wait also ensures that the client does not get the handshake and the keep-alive in one read.
                context.members().firstLinked().link().requireOpen("after the handshake");
                return context.members().firstLinked().link();
            });
            link.send(new KeepAlive());
            link.requireOpen("after a keep-alive");
            context.members().requireClientResponds();
        }));
        cases.add(
                "accepts-early-dial",
                "It waits for the server's notice of a peer that dials early",
                Revision::isCurrent,
                inLobby(HandshakeCases::dialEarly));
    }

    private static void addFaultyHandshakes(CaseList<Revision, PeerCaseContext> cases) {
        cases.add(
                "rejects-wrong-lobby",
                "It closes a link whose request names another lobby",
                Revision::isCurrent,
                inLobby(context -> {
                    ScriptedPeer member = context.members().addMember();
                    given(member::dial);
                    member.sendRequest(member.client().lobbyId() + 1);
                    member.link().expectNo(ConnectionAccepted.class, "CONNECTION_ACCEPTED", any -> true);
                    member.link().requireEnd("after a request for another lobby");
                }));
        cases.add(
                "rejects-forged-handshake",
                "It closes a link whose handshake is signed with another key",
                Revision::isCurrent,
                inLobby(context -> {
                    ScriptedPeer member = context.members().addMember();
                    member.acknowledgeFalsely(
                            beginHandshake(member),
                            context.client().creator().client().key());
                    member.link().requireEnd("after a forged CONNECTION_ACKNOWLEDGED");
                }));
        cases.add(
                "rejects-wrong-challenge",
                "It closes a link whose handshake does not repeat its challenge",
                Revision::isCurrent,
                inLobby(context -> {
                    ScriptedPeer member = context.members().addMember();
                    Handshake handshake = beginHandshake(member);
                    member.acknowledgeFalsely(
                            handshake.answeredWith(~handshake.listenerChallenge()),
                            member.client().key());
                    member.link().requireEnd("after a wrong challenge");
                }));
    }

    /** Wraps a script so that it runs only while the client is there, and members without a link leave afterwards. */
    private static Consumer<PeerCaseContext> inLobby(Consumer<PeerCaseContext> script) {
        return context -> {
            context.client().requireNotGone();
            try {
                script.accept(context);
            } finally {
                context.members().removeUnlinked();
            }
        };
    }

    /**
     * Dials the client and sends a correct request, as preconditions. Returns the fields of the client's
     * CONNECTION_ACCEPTED.
     */
    private static Handshake beginHandshake(ScriptedPeer member) {
        given(member::dial);
        return given(
                () -> member.expectAccepted(member.sendRequest(member.client().lobbyId())));
    }

    /** Sends CONNECTION_REQUEST from a new member before the server has told the client of that member. */
    private static void dialEarly(PeerCaseContext context) {
        given(context.members()::firstLinked);
        Runnable completion = context.client().server().whileHoldingOutput(() -> {
            ScriptedPeer member = context.members().addMember();
            given(member::dial);
            Handshake request = member.sendRequest(member.client().lobbyId());
            context.pause(ScriptedConnection.QUIET_PERIOD);
            return () -> member.completeHandshake(request);
        });
        context.pause(ScriptedMembers.STATUS_UPDATE_TIME);
        try {
            // Only a warning: the specification lets the client close the link, but a correct peer is then rejected
            // whenever its request arrives before the server's message.
            warnOnFailure(completion);
        } catch (NotPassedException notAccepted) {
            context.members().requireClientResponds();
            throw notAccepted;
        }
    }
}
