package dgmtap.reference.simple;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.dominate.DominateProtocol;
import dgmtap.dominate.Opcode;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.random.SeededRandom;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.CapturePlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.RunningServer;
import dgmtap.reference.dominate.DominatePrograms;
import dgmtap.reference.host.VirtualNetwork;
import dgmtap.reference.rtype.RtypePrograms;
import dgmtap.rtype.PacketType;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimpleGeneratorTest {
    private final List<Message> messages = new ArrayList<>();

    private Summary generate(ReferencePrograms game, Protocol protocol, int players, long seed) throws IOException {
        PacketFeed feed = new PacketFeed(new Analysis(List.of(protocol), new AnalysisListener() {
            @Override
            public void message(Message message) {
                messages.add(message);
            }
        }));
        game.generate(new CapturePlan(2, players, seed), Segmenter.ofPackets(packet -> feed.accept(packet.get())));
        return feed.finish();
    }

    @Test
    void dominateSendsEveryDocumentedMessageInItsDirection() throws IOException {
        generate(new DominatePrograms(), new DominateProtocol(), 3, 1);
        ReferencePrograms game = new DominatePrograms();
        VirtualNetwork network = new VirtualNetwork(Instant.EPOCH, Segmenter.ofPackets(packet -> {}));
        Endpoint server = Endpoint.parse("192.0.2.1:8822");
        RunningServer service = game.serve(network.host(server.address()), server, new SeededRandom(1), line -> {});
        List<Optional<String>> endings = new ArrayList<>();
        game.play(
                network.host(Bytes.fromHex("0a000001")),
                new BotPlan(server, "al", "pw", "", 1),
                new SeededRandom(1),
                new BotObserver(line -> {}, endings::add));
        network.runFor(Duration.ofMillis(50));
        service.stop().run();
        network.runFor(Duration.ofMillis(50));

        assertThat(endings).containsExactly(Optional.of("the server is closing down"));
        for (Side side : Side.values()) {
            assertThat(messages.stream()
                            .filter(message -> message.frame().sender() == side)
                            .map(Message::type)
                            .distinct())
                    .containsAll(Stream.of(Opcode.values())
                            .filter(opcode ->
                                    opcode.parameters(side == Side.INITIATOR).isPresent())
                            .map(Opcode::name)
                            .toList());
        }
    }

    @Test
    void rtypeSendsEveryPacketThatHasALayout() throws IOException {
        Summary summary =
                generate(new RtypePrograms(ByteOrder.BIG_ENDIAN), new RtypeProtocol(ByteOrder.BIG_ENDIAN), 3, 1);

        assertThat(Stream.of(PacketType.values())
                        .map(Enum::name)
                        .filter(name -> !summary.types().containsKey(name)))
                .containsExactly("FILE_ANSWER", "ALIVE", "STARFIELD", "MAP", "GAME_STARFIELD", "EXTENSION", "ERROR");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void everySessionIsClean(int seed) throws IOException {
        ByteOrder order = seed > 4 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;

        assertThat(generate(new DominatePrograms(), new DominateProtocol(), 1 + seed % 4, seed)
                        .findings())
                .isEmpty();
        assertThat(generate(new RtypePrograms(order), new RtypeProtocol(order), 1 + seed % 4, seed)
                        .findings())
                .isEmpty();
        assertThat(messages).extracting(Message::type).contains("WINNER", "GAME_OVER");
    }
}
