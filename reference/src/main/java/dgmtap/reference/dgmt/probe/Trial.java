package dgmtap.reference.dgmt.probe;

import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.probe.ScriptRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One case against a server: it hands out clients that are as far along as a script needs, and closes them after. */
final class Trial implements AutoCloseable {
    final Transcript transcript = new Transcript();
    final Revision revision;
    final ScriptRunner stage;
    final Tap tap;
    final Duration patience;

    private final ServerProbe probe;
    private final List<Line> lines = new ArrayList<>();
    private boolean hasReachedServer;

    Trial(ServerProbe probe, Revision revision) {
        this.probe = probe;
        this.revision = revision;
        this.stage = probe.setting.stage();
        this.tap = probe.tap;
        this.patience = probe.setting.patience();
    }

    static String freshName(String prefix, Random random) {
        return prefix
                + random.ints(8, 'a', 'z' + 1).mapToObj(Character::toString).collect(Collectors.joining());
    }

    String freshName() {
        return freshName("p", probe.setting.random());
    }

    boolean hasReachedServer() {
        return hasReachedServer;
    }

    Client connected() {
        Setting setting = probe.setting;
        int number = lines.size();
        Line line = new Line(setting, transcript, Channel.SERVER, revision, "client " + (number + 1));
        lines.add(line);
        SigningKey key = setting.keys().get(revision, number % 4);
        line.dial(probe.server, tap);
        hasReachedServer = true;
        Client client = new Client(line, freshName(), key, revision, setting.random());
        client.joinLayout = probe::joinLayout;
        return client;
    }

    Client greeted() {
        return Verdict.given(connected()::greet);
    }

    Client registered() {
        return Verdict.given(greeted()::registered);
    }

    Client user() {
        return Verdict.given(registered()::loggedIn);
    }

    /** A user who has been given the list of lobbies, and so can be expected to get it again. */
    Client served() {
        Client user = user();
        Verdict.given(user::lobbies);
        return user;
    }

    Client host(int maxPlayers, @Nullable String password) {
        Client creator = user();
        return Verdict.given(() -> creator.hosting(creator.username, maxPlayers, password));
    }

    Client host() {
        return host(4, null);
    }

    Client member(Client host) {
        Client joiner = user();
        Verdict.given(() -> joiner.joined(host.lobbyId, ""));
        return joiner;
    }

    /** The creator comes first. */
    List<Client> lobby(int memberCount) {
        Client host = host();
        return Stream.concat(
                        Stream.of(host), Stream.generate(() -> member(host)).limit(memberCount - 1L))
                .toList();
    }

    /** What each member is told to load, once the creator has started. */
    List<LoadGame> start(List<Client> members) {
        members.get(0).line.send(new StartGame());
        return members.stream()
                .map(member -> member.line.expect(LoadGame.class))
                .toList();
    }

    void begin(List<Client> members) {
        members.forEach(member -> member.line.send(new LoadedGame(Answers.Load.SUCCESS, List.of())));
        members.forEach(member -> member.line.expect(BeginGame.class));
    }

    List<Client> loading(int memberCount) {
        List<Client> members = lobby(memberCount);
        Verdict.given(() -> start(members));
        return members;
    }

    List<Client> playing(int memberCount) {
        List<Client> members = loading(memberCount);
        return Verdict.given(() -> {
            begin(members);
            return members;
        });
    }

    /** The bystander logged in before the mischief, and must be served after it. So must a newcomer. */
    void survives(Consumer<Client> mischief) {
        Client bystander = served();
        mischief.accept(greeted());
        stage.pause(Line.QUIET);
        bystander.lobbies();
        connected().greet();
    }

    @Override
    public void close() {
        lines.forEach(Line::close);
    }
}
