package dgmtap.dgmt;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.protocol.Vocabulary;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The field and value names of all revisions, for filters. A test compares it with what the layouts produce.
 */
final class DgmtVocabulary {
    private static final String NUMBERS = """
            size type answer status port lobby_id peer_id creator_peer_id from_peer_id initiating_peer_id
            listening_peer_id session_id initiating_challenge listening_challenge player_count player_allowed_count
            piece piece_count piece_number piece_number_offset round_number orientation x_offset y_offset time_stamp
            rank score""";
    private static final String FLAGS = "has_password password_protected";
    private static final String TEXTS = "magic protocol_version ip_address";
    private static final String BYTES = "encrypted_user_info encrypted_login_info hash trailing undecoded";
    private static final String GROUPS = "public_key lobby client result move round_hash decrypted";

    // Each of these has a field "..._size" before it.
    private static final String SIZED_TEXTS = "username display_name email password lobby_name creator text";
    private static final String SIZED_BYTES = "encrypted_password signature modulus exponent p q g y x509";
    private static final String SIZED_GROUPS =
            "lobbies clients pieces turn_order peer_ids results moves round_hashes message";

    private DgmtVocabulary() {}

    static Vocabulary build() {
        Map<String, Vocabulary.Kind> fields = new TreeMap<>();
        names(NUMBERS).forEach(name -> fields.put(name, Vocabulary.Kind.NUMBER));
        names(FLAGS).forEach(name -> fields.put(name, Vocabulary.Kind.FLAG));
        names(TEXTS, SIZED_TEXTS).forEach(name -> fields.put(name, Vocabulary.Kind.TEXT));
        names(BYTES, SIZED_BYTES).forEach(name -> fields.put(name, Vocabulary.Kind.BYTES));
        names(GROUPS, SIZED_GROUPS).forEach(name -> fields.put(name, Vocabulary.Kind.GROUP));
        names(SIZED_TEXTS, SIZED_BYTES, SIZED_GROUPS)
                .forEach(name -> fields.put(name + "_size", Vocabulary.Kind.NUMBER));
        Set<String> types = constants(MessageType.values());
        types.add(Decoded.UNKNOWN_TYPE);
        return new Vocabulary(
                fields,
                Map.of(
                        "type", types,
                        "piece", constants(Piece.values()),
                        "status", constants(Answers.Status.values()),
                        "answer",
                                constants(
                                        Answers.Hello.values(),
                                        Answers.Registration.values(),
                                        Answers.Authentication.values(),
                                        Answers.Creation.values(),
                                        Answers.Join.values(),
                                        Answers.Load.values())));
    }

    private static Stream<String> names(String... lists) {
        return Stream.of(lists).flatMap(Pattern.compile("\\s+")::splitAsStream);
    }

    private static Set<String> constants(Enum<?>[]... tables) {
        return Stream.of(tables).flatMap(Stream::of).map(Enum::name).collect(Collectors.toCollection(TreeSet::new));
    }
}
