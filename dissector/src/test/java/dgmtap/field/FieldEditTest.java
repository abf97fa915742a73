package dgmtap.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.stream.Endpoint;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldEditTest {
    private static final ChatSend CHAT = new ChatSend(1, "hi", Bytes.fromHex("abcd"));

    private static Bytes frame(DgmtMessage message) {
        return Codec.encode(message, message instanceof PeerMessage ? Channel.PEER : Channel.SERVER, Revision.LATEST);
    }

    private static Bytes edit(DgmtMessage message, String path, String typed) {
        Bytes frame = frame(message);
        return FieldEdit.apply(frame, Codec.fields(frame, Channel.of(frame), Revision.LATEST), path, typed);
    }

    @Test
    void sizeFieldsAreAdjustedAlsoInARelayedMessage() {
        assertThat(edit(new MessageFrom(2, frame(CHAT)), "message.text", "日本語"))
                .isEqualTo(frame(new MessageFrom(2, frame(new ChatSend(1, "日本語", CHAT.signature())))));
        assertThat(edit(CHAT, "signature", "")).isEqualTo(frame(CHAT.withSignature(Bytes.EMPTY)));
    }

    @Test
    void aCountOfElementsStaysWhenOneGrows() {
        Function<String, DgmtMessage> joined = name -> new JoinedLobby(
                1,
                Answers.Join.SUCCESS,
                "den",
                4,
                0,
                1,
                9,
                List.of(new PeerInfo(
                        0,
                        name,
                        Endpoint.parse("10.0.0.1:5"),
                        new WireKey.Dsa(BigInteger.TEN, BigInteger.TWO, BigInteger.TWO, BigInteger.TWO))));

        assertThat(edit(joined.apply("Al"), "clients.0.display_name", "Alice")).isEqualTo(frame(joined.apply("Alice")));
    }

    @Test
    void numbersKeepTheirWidth() {
        assertThat(edit(CHAT, "session_id", "0xffffffffffffffff"))
                .isEqualTo(frame(new ChatSend(-1, "hi", CHAT.signature())));
        assertThat(edit(new HelloFromClient(Bytes.fromHex("01020004")), "protocol_version", "9.0.0.255"))
                .isEqualTo(frame(new HelloFromClient(Bytes.fromHex("090000ff"))));
    }

    @ParameterizedTest
    @CsvSource({
        "type, 256, from 0 to 255",
        "type, -1, from 0 to 255",
        "size, x, from 0 to 65535",
        "signature, abc, two digits each"
    })
    void aValueThatDoesNotFitIsRefusedWithTheValidRange(String path, String typed, String reason) {
        assertThatThrownBy(() -> edit(CHAT, path, typed)).hasMessageContaining(reason);
    }

    @Test
    void textThatOverflowsASizeIsRefused() {
        assertThatThrownBy(() -> edit(new Login("a", Bytes.EMPTY), "username", "a".repeat(256)))
                .hasMessage("it is too long: username_size would be 256");
    }
}
