package dgmtap.reference.dgmt.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dgmtap.analysis.Summary;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.protocol.Insight;
import dgmtap.random.SeededRandom;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.dgmt.peer.bot.BotPlayer;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.peer.game.LocalPlayer;
import dgmtap.reference.dgmt.server.ServerFixture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HumanPlayerTest {
    private final ServerFixture fixture = ServerFixture.withServer(false);
    private final HumanPlayer person = new HumanPlayer("den");
    private final CachedKeys keys = new CachedKeys();
    private final List<String> botLog = new ArrayList<>();
    private final List<Optional<String>> endings = new ArrayList<>();

    private void start(String name, int playerCount, PenaltyRule rule, LocalPlayer player) {
        PeerSettings settings = new PeerSettings(
                ServerFixture.SERVER,
                null,
                PeerSettings.account(name, BotPlan.DEFAULT_PASSWORD),
                new PeerSettings.LobbyPlan("den", playerCount, null, Set.of()),
                new PeerSettings.PlayStyle(0, rule, PeerSettings.Topology.MESH, null),
                null,
                false);
        new Peer(
                        fixture.newHost(),
                        settings,
                        new SeededRandom(playerCount),
                        new BotObserver(player != person ? botLog::add : line -> {}, endings::add),
                        player,
                        keys)
                .start();
        fixture.network.runFor(Duration.ofMillis(300));
    }

    @ParameterizedTest
    @EnumSource
    void whateverKeysArePressedEveryMoveIsLegal(PenaltyRule rule) {
        start("me", 2, rule, person);
        start("bot", 0, rule, new BotPlayer());
        Random random = new Random(rule.name().hashCode());
        while (endings.size() < 2) {
            HumanPlayer.Key key = HumanPlayer.Key.values()[random.nextInt(HumanPlayer.Key.values().length)];
            IntStream.range(0, key == HumanPlayer.Key.DROP ? random.nextInt(8) / 7 : 1 + random.nextInt(5))
                    .forEach(i -> person.press(key));
            fixture.network.runFor(Duration.ofMillis(random.nextInt(200)));
        }

        Summary summary = fixture.analyse();
        assertThat(endings).allMatch(Optional::isEmpty);
        assertThat(summary.findings()).isEmpty();
        assertThat(summary.games().get(0).players().get(0).moves()).isGreaterThan(10);
        assertThat(botLog).noneMatch(line -> line.startsWith("dropped"));
    }

    @Test
    void aPieceGoesWhereItIsSteeredAndChatGoesBothWays() {
        assertThat(person.say("too early")).isFalse();
        start("me", 2, PenaltyRule.NONE, person);
        start("bot", 0, PenaltyRule.NONE, new BotPlayer());

        IntStream.range(0, 9).forEach(i -> person.press(HumanPlayer.Key.RIGHT));
        person.press(HumanPlayer.Key.DROP);
        person.say("héllo");
        fixture.network.runFor(Duration.ofMillis(300));

        assertThat(botLog).contains("me says \"héllo\"");
        assertThat(person.chatLines())
                .extracting(Insight.Chat::author, Insight.Chat::text)
                .containsExactly(tuple("bot", "good luck"), tuple("me", "héllo"));
        assertThat(person.view().boards()).extracting(Insight.Snapshot::player).containsExactly("me", "bot");
        assertThat(fixture.analyse().games().get(0).players().get(0).board())
                .allMatch(row -> row.startsWith("......"))
                .anyMatch(row -> row.endsWith("#"));
    }
}
