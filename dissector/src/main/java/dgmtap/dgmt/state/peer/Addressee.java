package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.state.lobby.Member;
import dgmtap.stream.Moment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The member who listens at the address that a link dials.
 *
 * @param isMisaddressed whether the handshake certainly names another lobby or listener than it should
 */
record Addressee(Member member, boolean isMisaddressed) {
    /**
     * Holds the IDs of a handshake against the member who listens at an end. One port can serve a player in several
     * lobbies, in turn or at once, and the capture need not show them all. So IDs that do not fit are wrong only if
     * they fit nothing else that is known, and the dialler was told of this very listener.
     *
     * @param listenerId null if the message does not name the listener
     * @return null if it is not known whom the link dials
     */
    static @Nullable Addressee of(LinkEnd listenerEnd, long lobbyId, @Nullable Integer listenerId) {
        LinkIdentity link = listenerEnd.link();
        List<Member> everThere = link.lobbies().listeningAt(listenerEnd.endpoint);
        List<Member> present = everThere.stream()
                .filter(member -> member.wasPresentAt(link.openedAt()))
                .toList();
        if (present.size() != 1) {
            return null;
        }
        Member listener = present.get(0);
        if (isNamedBy(listener, lobbyId, listenerId)) {
            return new Addressee(listener, false);
        }
        Moment longAgo = PeerIds.longBefore(link.openedAt());
        boolean fitsAnother = everThere.stream()
                .anyMatch(member -> isNamedBy(member, lobbyId, listenerId) && member.staysAfter(longAgo));
        return !fitsAnother && wasToldOf(listener, listenerEnd.opposite()) ? new Addressee(listener, true) : null;
    }

    private static boolean isNamedBy(Member member, long lobbyId, @Nullable Integer peerId) {
        return member.lobby().id() == lobbyId && (peerId == null || member.peerId() == peerId);
    }

    private static boolean wasToldOf(Member listener, LinkEnd dialler) {
        return listener.lobby().members().stream()
                .anyMatch(member -> member != listener
                        && member.isKnownAt(dialler.link().openedAt())
                        && PeerIds.isAtHost(member, dialler.endpoint)
                        && (member.membership() != null || member.joinedAfter(listener)));
    }
}
