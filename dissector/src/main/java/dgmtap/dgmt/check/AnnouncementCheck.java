package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.finding.Finding;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.Collection;
import java.util.List;

/** Whether the server describes members as they described themselves, and gives each an ID of its own. */
final class AnnouncementCheck {
    private AnnouncementCheck() {}

    /** The path is that of the entry's fields, with its final dot. */
    static void check(Exhibit exhibit, String path, PeerInfo announced, Member member) {
        // The notice to others can come just before the joiner's own answer, which is what ties it to its request.
        exhibit.hearing()
                .atConclusion(() -> member.seat() != null || !member.lobby().mayGainMembers(), report -> {
                    if (member.seat() != null) {
                        compare(exhibit, path, announced, member.info());
                    }
                });
    }

    /** Proxies and address translation change addresses by right, so only a reversal counts against the server. */
    private static void compare(Exhibit exhibit, String path, PeerInfo announced, PeerInfo own) {
        String start = exhibit.title() + " gives " + own.displayName();
        Endpoint given = announced.endpoint();
        Endpoint real = own.endpoint();
        if (!announced.key().equals(own.key())) {
            String message = start + " a key that is not the one that " + own.displayName() + " sent";
            exhibit.accuse(DgmtRules.REPLY_MISMATCH, path + "public_key", message);
        }
        if (given.port() != real.port() && given.port() == Character.reverseBytes((char) real.port())) {
            String message = start + "'s port with its bytes reversed";
            exhibit.accuse(DgmtRules.REPLY_MISMATCH, path + "port", message, real.port(), given.port());
        }
        if (!given.address().equals(real.address())
                && given.address().reversed().equals(real.address())) {
            String message = start + "'s address with its bytes reversed";
            exhibit.accuse(DgmtRules.REPLY_MISMATCH, path + "ip_address", message, real.host(), given.host());
        }
    }

    /** A new lobby has the ID of this older one. */
    static void checkFree(Exhibit exhibit, Lobby older) {
        Member creator = older.creator;
        if (creator != null && !creator.name().equals(exhibit.recipient())) {
            String message = exhibit.title() + " gives out the ID of " + older.title() + ", which " + creator.name()
                    + " is still in";
            ifItStays(
                    exhibit,
                    creator,
                    exhibit.finding(DgmtRules.DUPLICATE_ID, "lobby_id", message).about("lobby"));
        }
    }

    /** Whether a joiner is told of all who were there when it asked. */
    static void checkComplete(Exhibit exhibit, Lobby lobby, Collection<Member> listed, Moment asked) {
        for (Member member : lobby.members()) {
            if (!listed.contains(member)
                    && member.isKnownAt(asked)
                    && !exhibit.hasError()
                    && !member.name().equals(exhibit.recipient())) {
                String message = exhibit.title() + " does not list " + member.name() + " as peer " + member.peerId();
                ifItStays(exhibit, member, exhibit.finding(DgmtRules.REPLY_MISMATCH, "clients", message));
            }
        }
    }

    /** The member may be leaving just then, which only its own connection can rule out. */
    private static void ifItStays(Exhibit exhibit, Member member, Finding finding) {
        Seat seat = member.seat();
        if (seat != null && seat.isIntact() && member.isPresent()) {
            exhibit.hearing().atConclusion(() -> !member.isPresent(), report -> {
                if (member.staysAfter(exhibit.moment())) {
                    seat.client().absences.report(exhibit, finding);
                }
            });
        }
    }

    /** Whether a list entry has the joiner's ID. A list may include the joiner, but not another under its ID. */
    static boolean isOwnEntry(Exhibit exhibit, String path, PeerInfo entry, PeerInfo own) {
        if (entry.peerId() == own.peerId() && !entry.key().equals(own.key())) {
            reportTaken(exhibit, path + ".peer_id", own, entry.displayName());
        }
        return entry.peerId() == own.peerId();
    }

    static void reportTaken(Exhibit exhibit, String field, PeerInfo joiner, String holder) {
        String message = exhibit.title() + " gives " + joiner.displayName() + " peer ID " + joiner.peerId() + ", which "
                + holder + " still has";
        exhibit.add(exhibit.finding(DgmtRules.DUPLICATE_ID, field, message).about("peer"));
    }

    static void checkUnique(Exhibit exhibit, String list, String kind, List<Long> ids) {
        for (int i = 0; i < ids.size(); i++) {
            if (ids.indexOf(ids.get(i)) < i) {
                String message = exhibit.title() + " lists " + kind + " ID " + ids.get(i) + " twice";
                exhibit.add(exhibit.finding(DgmtRules.DUPLICATE_ID, list + "." + i + "." + kind + "_id", message)
                        .about(kind));
                return;
            }
        }
    }
}
