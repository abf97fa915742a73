package dgmtap.dgmt.state.lobby;

import dgmtap.dgmt.wire.PeerInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lobby and the members that a JOINED_LOBBY or a notice of a join describes.
 *
 * @param titleBefore the lobby's title before the message, which may give it another name
 * @param members those described, without the recipient's own entry in a list
 * @param recipient the joiner to whom JOINED_LOBBY is sent; null for a notice, or if the capture does not tell
 * @param hasSwappedPeerIds whether JOINED_LOBBY has the joiner's and the creator's ID in each other's place
 */
public record Announcement(
        Lobby lobby,
        String titleBefore,
        List<Entry> members,
        @Nullable PeerInfo recipient,
        boolean hasSwappedPeerIds) {

    /** One description. {@code path} is the prefix of its fields, which is empty or ends in a dot. */
    public record Entry(String path, PeerInfo announced, Member member) {}

    public boolean includes(Member member) {
        return members.stream().anyMatch(entry -> entry.member == member);
    }
}
