package dgmtap.dgmt.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Examples.Example;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.field.Field;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CodecTest {
    static List<Example> examples() {
        return Examples.ALL;
    }

    @ParameterizedTest
    @MethodSource("examples")
    void writesAndReadsEachExampleByteForByte(Example example) {
        assertThat(Codec.encode(example.message(), example.channel(), example.revision()))
                .isEqualTo(example.frame());
        assertThat(decode(example, example.frame()).message()).isEqualTo(example.message());
    }

    @Test
    void everyTypeHasAnExample() {
        assertThat(Examples.ALL).extracting(example -> example.message().type()).contains(MessageType.values());
    }

    @Property(seed = "1", tries = 5000)
    void whateverTheBytesTheTreeCoversThemAndWhatDecodesSurvivesARoundTrip(@ForAll long seed) {
        Random random = new Random(seed);
        Example example = Examples.ALL.get(random.nextInt(Examples.ALL.size()));
        byte[] payload =
                example.frame().from(example.channel().headerByteCount()).toArray();
        payload = Arrays.copyOf(
                payload, Math.max(1, payload.length + (random.nextInt(4) == 0 ? random.nextInt(9) - 4 : 0)));
        for (int changes = random.nextInt(4); changes > 0; changes--) {
            payload[random.nextInt(payload.length)] = (byte) random.nextInt(random.nextBoolean() ? 4 : 256);
        }
        Decoded decoded = decode(example, example.channel().frame(Bytes.wrap(payload)));

        assertTiles(decoded.fields(), 0, decoded.frame().size());
        if (decoded.message() != null && decoded.invalidText().isEmpty()) {
            Bytes again = Codec.encode(decoded.message(), example.channel(), example.revision());
            assertThat(decode(example, again).message()).isEqualTo(decoded.message());
        }
    }

    private static void assertTiles(List<Field> fields, int start, int end) {
        int position = start;
        for (Field field : fields) {
            assertThat(field.range().start()).isEqualTo(position);
            position = field.range().end();
            if (!field.value().children().isEmpty()) {
                assertTiles(field.value().children(), field.range().start(), position);
            }
        }
        assertThat(position).isEqualTo(end);
    }

    @Test
    void aLeadingZeroInANumberIsAccepted() {
        Bytes frame = Channel.SERVER.frame(Bytes.fromHex("8000000300c1c201030000"));

        assertThat(Codec.decode(frame, Channel.SERVER, Revision.LATEST).message())
                .isEqualTo(new HelloFromServer(
                        Answers.Hello.SUCCESS, new WireKey.Rsa(BigInteger.valueOf(0xC1C2), BigInteger.valueOf(3)), ""));
    }

    @Test
    void fieldsBeforeAFaultAreKept() {
        Decoded decoded =
                Codec.decode(Channel.SERVER.frame(Bytes.fromHex("0202616c0200eeff")), Channel.SERVER, Revision.LATEST);

        assertThat(decoded.fault())
                .hasMessageContaining(
                        "needs 512 bytes, but the frame has 2 left; its size would fit if read little-endian (2)");
        assertThat(decoded.fields())
                .extracting(Field::name)
                .endsWith("username", "encrypted_password_size", "undecoded");
    }

    @ParameterizedTest
    @CsvSource({"V1_2_0_4, f10203040506070800026767", "V1_1_0_1, 6767"})
    void aChatSignsWhatItsRevisionSays(Revision revision, String signed) {
        Bytes frame =
                Codec.encode(new ChatSend(0xF102030405060708L, "gg", Bytes.fromHex("5152")), Channel.PEER, revision);

        assertThat(Codec.decode(frame, Channel.PEER, revision).signedBytes().hex())
                .isEqualTo(signed);
    }

    @Test
    void aRelayedMessageHasItsPlaceInTheOuterFrame() {
        Bytes chat = Codec.encode(new ChatSend(1, "gg", Bytes.EMPTY), Channel.PEER, Revision.LATEST);
        Decoded relay = Codec.decode(
                Codec.encode(new MessageFrom(3, chat), Channel.PEER, Revision.LATEST), Channel.PEER, Revision.LATEST);

        assertThat(relay.frame().slice(relay.rangeOf("message.text")).text()).isEqualTo("gg");
        assertThat(Unwrapped.of(relay).offset()).isEqualTo(13);
    }

    @Test
    void aValueThatDoesNotFitIsRefusedRatherThanCut() {
        assertThatThrownBy(() -> Codec.encode(new Login("é".repeat(128), Bytes.EMPTY), Channel.SERVER, Revision.LATEST))
                .hasMessage("256 does not fit in 1 byte");
    }

    private static Decoded decode(Example example, Bytes frame) {
        return Codec.decode(frame, example.channel(), example.revision());
    }
}
