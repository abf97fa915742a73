package dgmtap.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.field.FieldWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Every opcode, in the order of their numbers from 0, with the parameters that it has from each side. */
public enum Opcode {
    START(Layout.server("")),
    LOGIN(Layout.client("$username $password version")),
    REGISTER,
    SUCCESS(Layout.server("$nickname")),
    FAILURE(Layout.server("reason")),
    NEWUSER(Layout.server("$nickname $hostname")),
    USER(Layout.server("$nickname rating game_count playing_game_id watching_game_id ?is_member $smilie unknown_1"
            + " unknown_2 level")),
    ENDUSER(Layout.server("$nickname")),
    NEWGAME(Layout.server("""
            game_id map_id $map_name $creator ?place_before_attack ?capitals timeout ?allow_same_host ?replace_lost
            ?increasing_cards ?hide_cards ?disable_whisper ?blind_map min_humans min_rating max_rating ?allow_gifts
            ?inherit_cards on_timeout ?same_level ?no_robots""")),
    GAME(Layout.server("game_id $operator ?is_running client_count player_count robot_count ghost_count")),
    ENDGAME(Layout.server("game_id")),
    GLOBCHAT(Layout.server("$nickname $text")),
    GAMECHAT(Layout.server("$nickname $text")),
    WHISPER(Layout.server("$nickname $text")),
    PLAYER(Layout.server("player_id ?is_robot $nickname")),
    JOIN,
    WATCH(Layout.client("game_id")),
    PART(Layout.client("")),
    COUNTRY(Layout.server("country_id owner_id armies")),
    ROBOT(Layout.server("$nickname $creator rating game_count")),
    INIT(Layout.server("armies")),
    MASK(Layout.server("$mask $mask_kind")),
    MORE(Layout.server("player_id")),
    DECIDE(Layout.server("player_id")),
    PLACE(Layout.server("player_id armies")),
    ATTACK(Layout.server("from_country_id to_country_id dice_count")),
    DICE(Layout.server("attacker_id attack_die_1 attack_die_2 attack_die_3 defender_id defend_die_1 defend_die_2")),
    TAKE(Layout.server("from_country_id to_country_id min_armies")),
    CARD(Layout.server("card")),
    WINNER(Layout.server("player_id")),
    UPGRADE(Layout.server("")),
    EXCHANGE(Layout.server("player_id")),
    EXCHANGED(Layout.server("player_id armies")),
    END(Layout.server("")),
    ARMIES,
    STARTGAME,
    ALL,
    CAPITAL,
    DEFEND(Layout.server("")),
    MOVE,
    PING(Layout.server(""), Layout.client("")),
    CLOCK(Layout.server("seconds")),
    CLOSED(Layout.server("")),
    REJECT,
    MEMBERCHAT(Layout.server("$nickname $text")),
    REPLACE(Layout.server("player_id $nickname")),
    CARDCOUNT(Layout.server("player_id card_count")),
    ENDPLAYER(Layout.server("player_id")),
    ADDMASK,
    REMOVEMASK,
    QUEUE(Layout.server("position")),
    STARTMAP(Layout.server("map_id $map_name $creator $source #borders"), Layout.client("$source $map_name #borders")),
    CONTINENTMAP(Layout.server("continent_id $name bonus")),
    COUNTRYMAP(Layout.server("country_id $name continent_id text_x text_y box_x box_y box_width box_height")),
    NEIGHBOURMAP(Layout.server("country_id neighbour_id")),
    LINEMAP(Layout.server("start_x start_y end_x end_y")),
    ENDMAP(Layout.server(""), Layout.client("")),
    SLOT(Layout.server("?is_personal slot map_id $map_name $creator"), Layout.client("slot")),
    ERROR(Layout.server("$nickname $text")),
    YOU,
    OPTION;

    static final List<Opcode> BY_NUMBER = List.of(values());

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable, but its type does not say so.
    private final List<Layout> layouts;

    Opcode(Layout... layouts) {
        this.layouts = List.of(layouts);
    }

    /**
     * Returns the parameters that follow the opcode from this side, or empty if the specification does not give them.
     */
    public Optional<List<Layout.Parameter>> parameters(boolean fromClient) {
        return layouts.stream()
                .filter(layout -> layout.isFromClient() == fromClient)
                .map(Layout::parameters)
                .findFirst();
    }

    /** Encodes a message with these elements after the opcode. Each is an Integer, a Boolean, a String or Bytes. */
    public Bytes with(Object... elements) {
        FieldWriter out = new FieldWriter().u32(1L + elements.length);
        Elements.write(out, BY_NUMBER.indexOf(this));
        Stream.of(elements).forEach(element -> Elements.write(out, element));
        return out.toBytes();
    }
}
