package dgmtap.dgmt.wire;

import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;

/**
 * One entry of LOBBY_LIST.
 *
 * <pre>lobby_id(4) name(1+n, not in 1.1.0.0) player_count(1) max_players(1) has_password(1) creator(1+n)</pre>
 */
public record LobbyListing(
        long lobbyId, String name, int playerCount, int maxPlayers, boolean hasPassword, String creator) {
    static LobbyListing read(Cursor in, Revision revision) {
        return in.group(
                "lobby",
                c -> new LobbyListing(
                        c.u32("lobby_id"),
                        revision == Revision.V1_1_0_0 ? "" : c.text("lobby_name", c.u8("lobby_name_size")),
                        c.u8("player_count"),
                        c.u8("player_allowed_count"),
                        c.flag("password_protected"),
                        c.text("creator", c.u8("creator_size"))));
    }

    public void write(FieldWriter out, Revision revision) {
        out.u32(lobbyId);
        if (revision != Revision.V1_1_0_0) {
            out.text8(name);
        }
        out.u8(playerCount).u8(maxPlayers).flag(hasPassword).text8(creator);
    }
}
