package dgmtap.cli.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.described.BuiltInDescriptions;
import dgmtap.described.message.DecodedMessage;
import dgmtap.described.message.Decoder;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dominate.DominateProtocol;
import dgmtap.dominate.Layout;
import dgmtap.dominate.Opcode;
import dgmtap.field.Field;
import dgmtap.field.FieldWriter;
import dgmtap.field.Value;
import dgmtap.protocol.Protocol;
import dgmtap.rtype.PacketType;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import dgmtap.stream.Side;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Holds the descriptions of the built-in protocols against their Java decoders. The frames are derived from the Java
 * decoders, so a new type or field is tested without a change here.
 */
class BuiltInDescriptionsTest {
    /** Structures that a description needs for its switches, and that the Java decoders do not have. */
    private static final Set<String> WRAPPERS = Set.of("body", "header", "client_parameters", "server_parameters");

    private static final int SAMPLES_PER_TYPE = 12;
    private static final Decoder DGMT = decoder("dgmt");
    private static final Decoder DGMTP2P =
            new Decoder(BuiltInDescriptions.named("dgmt").get(1).keys());

    private static Decoder decoder(String name) {
        return new Decoder(BuiltInDescriptions.named(name).get(0).keys());
    }

    @ParameterizedTest
    @EnumSource(Revision.class)
    void everyDgmtMessageIsReadAlike(Revision revision) {
        Random random = new Random(1);
        for (MessageType type : MessageType.values()) {
            if (type.code(revision) < 0 || type == MessageType.MESSAGE_FROM) {
                continue;
            }
            Channel channel = type.sender() == MessageType.Sender.PEER ? Channel.PEER : Channel.SERVER;
            for (int i = 0; i < SAMPLES_PER_TYPE; i++) {
                Decoded sample = sample(type, channel, revision, random);
                assertReadAlike(sample);
                if (channel == Channel.PEER) {
                    Bytes relay = Codec.encode(new PeerMessage.MessageFrom(i, sample.frame()), channel, revision);
                    assertReadAlike(Codec.decode(relay, channel, revision));
                }
            }
        }
        for (Channel channel : Channel.values()) {
            assertReadAlike(Codec.decode(channel.frame(Bytes.EMPTY), channel, revision));
        }
    }

    /** Draws bytes until the codec can read them. They are small, so that they suit sizes, counts and answers. */
    private static Decoded sample(MessageType type, Channel channel, Revision revision, Random random) {
        while (true) {
            byte[] payload = new byte[120];
            for (int i = 1; i < payload.length; i++) {
                payload[i] = (byte) (random.nextInt(3) > 0 ? 0 : random.nextInt(7));
            }
            payload[0] = (byte) type.code(revision);
            Decoded tried = Codec.decode(channel.frame(Bytes.wrap(payload)), channel, revision);
            boolean hasUnlistedAnswer = type == MessageType.GAME_STARTING && payload[1] != 0;
            if (tried.message() != null && !hasUnlistedAnswer) {
                return Codec.decode(Codec.encode(tried.message(), channel, revision), channel, revision);
            }
        }
    }

    private static void assertReadAlike(Decoded java) {
        assertReadAlike(java.frame(), java.typeName(), java.fields(), read(java), name -> true);
    }

    private static DecodedMessage read(Decoded java) {
        Revision revision = java.revision();
        return java.channel() == Channel.PEER
                ? DGMTP2P.decode(java.frame(), Side.INITIATOR, false, revision.isLegacy() ? "v1_1" : "v1_2")
                : DGMT.decode(
                        java.frame(), Side.INITIATOR, false, revision.name().toLowerCase(Locale.ROOT));
    }

    @ParameterizedTest
    @EnumSource(Revision.class)
    void everyAnswerHasTheSameName(Revision revision) {
        Random random = new Random(2);
        for (MessageType type : MessageType.values()) {
            if (type.code(revision) < 0 || type.sender() == MessageType.Sender.PEER) {
                continue;
            }
            Decoded sample = sample(type, Channel.SERVER, revision, random);
            for (Field field : sample.fields()) {
                if (!field.name().matches("answer|status")) {
                    continue;
                }
                for (int code : new int[] {0, 1, 2, 3, 4, 5, 6, 7, 0xFF}) {
                    byte[] frame = sample.frame().toArray();
                    frame[field.range().start()] = (byte) code;
                    Decoded java = Codec.decode(Bytes.wrap(frame), Channel.SERVER, revision);
                    String expected = flatten(List.of(
                                    Field.find(java.fields(), field.name()).orElseThrow()))
                            .get(0);
                    // A description cannot give one name to many numbers. It knows the refusals of 1.2 in 1.1 too.
                    boolean mayDiffer = type == MessageType.GAME_STARTING
                            ? code != 0 && code != 0xFF
                            : type == MessageType.LOBBY_CREATION && revision.isLegacy() && code > 2;
                    if (!mayDiffer) {
                        assertThat(flatten(read(java).fields())).as("%s", type).contains(expected);
                    }
                }
            }
        }
    }

    @Test
    void theDgmtDescriptionsHaveNoOtherTypes() {
        Set<String> described = new HashSet<>(typesOf(DGMT));
        described.addAll(typesOf(DGMTP2P));
        assertThat(described).containsExactlyInAnyOrderElementsOf(names(MessageType.values()));
    }

    @Test
    void javasJoinLobbyIsReadWithoutItsAddress() {
        Bytes key = Bytes.fromHex("0002c1c2 0001d1 0002e1e2 0002f1f2".replace(" ", ""));
        Bytes frame = Channel.SERVER.frame(Bytes.fromHex("0500000007001f90").concat(key));
        Decoded java = Codec.decode(frame, Channel.SERVER, Revision.V1_2_0_3);

        DecodedMessage described = DGMT.decode(frame, Side.INITIATOR, false, "v1_2_0_4");

        assertReadAlike(frame, "JOIN_LOBBY", java.fields(), described, name -> true);
    }

    @Test
    void everyDominateMessageIsReadAlike() {
        DominateProtocol java = new DominateProtocol();
        Decoder decoder = decoder("dominate");
        for (Origin origin : List.of(Origin.CLIENT, Origin.SERVER)) {
            List<Bytes> frames =
                    new ArrayList<>(List.of(new FieldWriter().u32(0).toBytes()));
            for (Opcode opcode : Opcode.values()) {
                for (int seed = 0; seed < 8; seed++) {
                    frames.add(opcode.with(elements(opcode, origin, seed)));
                }
            }
            for (Bytes frame : frames) {
                Reading reading = java.read(frame, origin);
                DecodedMessage described = decoder.decode(frame, side(origin), false, "");
                // The description shows a string or binary element as its value alone.
                assertReadAlike(frame, reading.type(), reading.fields(), described, line -> !line.contains("_size "));
            }
        }
        assertThat(typesOf(decoder)).isEqualTo(typesOf(java));
    }

    private static Object[] elements(Opcode opcode, Origin origin, int seed) {
        List<Layout.Parameter> parameters = opcode.parameters(origin.isClient()).orElse(null);
        if (parameters == null) {
            return Stream.of(-seed, "café", Bytes.fromHex("00ff")).limit(seed).toArray();
        }
        return parameters.stream()
                .map(parameter -> switch (parameter.kind()) {
                    case TEXT -> "é".repeat(seed);
                    case BYTES -> Bytes.fromHex("00ff".repeat(seed));
                    default -> seed - 1;
                })
                .toArray();
    }

    @Test
    void everyRtypePacketIsReadAlike() {
        RtypeProtocol java = new RtypeProtocol(ByteOrder.BIG_ENDIAN);
        Decoder decoder = decoder("rtype");
        Set<String> compared = new HashSet<>();
        for (int header = 0; header <= 0xFF; header++) {
            for (int size : new int[] {0, 3, 8, 9, 17, 21, 26}) {
                Bytes data = Bytes.utf8("abcdé\0efghijklmnopqrs tuvw").first(size);
                Bytes frame = new FieldWriter().u8(size).u8(header).bytes(data).toBytes();
                for (Origin origin : List.of(Origin.CLIENT, Origin.SERVER, new Origin(true, true))) {
                    Reading reading = java.read(frame, origin);
                    boolean isKnown = reading.isUnderstood() && !reading.has("trailing");
                    if (origin.isDatagram()
                            && !(isKnown && PacketType.valueOf(reading.type()).isDatagram())) {
                        continue;
                    }
                    // Over UDP, the description tells this header from the server's by the size.
                    if (origin.isDatagram() && header == 0x92 && size == 21) {
                        continue;
                    }
                    DecodedMessage described = decoder.decode(frame, side(origin), origin.isDatagram(), "");
                    if (isKnown) {
                        compared.add(reading.type());
                        assertReadAlike(frame, reading.type(), reading.fields(), described, line -> true);
                    } else if (reading.type().equals("UNKNOWN")) {
                        assertThat(described.type()).as(frame.hex()).isEqualTo("UNKNOWN");
                    }
                }
            }
        }
        assertThat(compared).containsExactlyInAnyOrderElementsOf(names(PacketType.values()));
        assertThat(typesOf(decoder)).isEqualTo(typesOf(java));
    }

    private static void assertReadAlike(
            Bytes frame, String type, List<Field> fields, DecodedMessage described, Predicate<String> isCompared) {
        String what = type + " " + frame.hex();
        assertThat(described.violations()).as(what).isEmpty();
        assertThat(described.type()).as(what).isEqualTo(type);
        assertThat(flatten(described.fields()).stream().filter(isCompared).toList())
                .as(what)
                .isEqualTo(flatten(fields).stream().filter(isCompared).toList());
    }

    /** Returns a line for each value: its path, its bytes and what it is. */
    private static List<String> flatten(List<Field> fields) {
        List<String> lines = new ArrayList<>();
        fields.forEach(field -> flatten("", field.name(), field, lines));
        return lines;
    }

    private static void flatten(String parent, String name, Field field, List<String> lines) {
        // A field that lies elsewhere in an older revision has that revision after its name.
        String path = WRAPPERS.contains(name) ? parent : parent + "." + name.replaceFirst("_1_1(_0_0)?$", "");
        List<Field> children = field.value().children();
        if (field.value() instanceof Value.Repeat) {
            for (int i = 0; i < children.size(); i++) {
                flatten(path, Integer.toString(i), children.get(i), lines);
            }
        } else if (field.value() instanceof Value.Group) {
            children.forEach(child -> flatten(path, child.name(), child, lines));
        } else if (!(name.equals("type") && field.range().byteCount() == 0)) {
            Value value = field.value() instanceof Value.Id id ? Value.unsigned(id.bits()) : field.value();
            lines.add(path + " " + field.range() + " mask " + field.mask() + " " + value);
        }
    }

    private static Set<String> typesOf(Decoder decoder) {
        return withoutFallbacks(decoder.vocabulary().valueNames().get("type"));
    }

    private static Set<String> typesOf(Protocol protocol) {
        return withoutFallbacks(protocol.vocabulary().valueNames().get("type"));
    }

    private static Set<String> withoutFallbacks(Set<String> types) {
        Set<String> named = new HashSet<>(types);
        named.removeAll(Set.of("MESSAGE", "UNKNOWN"));
        return named;
    }

    private static List<String> names(Enum<?>[] constants) {
        return Stream.of(constants).map(Enum::name).toList();
    }

    private static Side side(Origin origin) {
        return origin.isClient() ? Side.INITIATOR : Side.ACCEPTOR;
    }
}
