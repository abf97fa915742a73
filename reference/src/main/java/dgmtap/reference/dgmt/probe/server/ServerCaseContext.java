package dgmtap.reference.dgmt.probe.server;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.requireEqual;
import static java.util.Objects.requireNonNull;

import dgmtap.analysis.Summary;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.Transcript;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the script of one server case works with. It makes clients that have already come as far as the script needs,
 * and closes them all when the case ends. Call its methods on the script's thread.
 *
 * <p>Bringing a client that far is a precondition: if a step after connecting fails, the case ends as not run.
 */
public final class ServerCaseContext implements AutoCloseable {
    /** How many signing keys the clients of a case take turns with. No case has more members in one lobby. */
    private static final int KEY_COUNT = 4;

    private final ServerUnderTest server;
    private final ProbeSettings settings;
    private final Revision revision;
    private final Supplier<Revision> joinLayout;
    private final Transcript transcript = new Transcript();
    private final List<ScriptedConnection> connections = new ArrayList<>();
    private boolean hasReachedServer;

    ServerCaseContext(
            ServerUnderTest server, ProbeSettings settings, Revision revision, Supplier<Revision> joinLayout) {
        this.server = server;
        this.settings = settings;
        this.revision = revision;
        this.joinLayout = joinLayout;
    }

    /** Returns the revision that the clients speak. */
    public Revision revision() {
        return revision;
    }

    /** Returns how long a reply may take. */
    public Duration timeout() {
        return settings.timeout();
    }

    Transcript transcript() {
        return transcript;
    }

    /** Returns whether the server has accepted any connection of this case. */
    boolean hasReachedServer() {
        return hasReachedServer;
    }

    /** Returns a valid name for a user or a lobby that is unlikely to be taken. */
    public String randomName() {
        return ScriptedClient.randomName("p", settings.random());
    }

    /** Waits, while the clients keep receiving. */
    public void pause(Duration time) {
        settings.runner().pause(time);
    }

    /** Analyses all traffic from here on, as {@code check} would. */
    public void beginAnalysis() {
        settings.runner().run(() -> server.recorder().beginAnalysis(new DgmtProtocol(DgmtOptions.DEFAULTS)));
    }

    /** Returns what the analysis has found since {@link #beginAnalysis}. */
    public Summary endAnalysis() {
        return settings.runner().call(server.recorder()::endAnalysis);
    }

    /** Returns a new client that has connected and sent nothing. Fails the case if it cannot connect. */
    public ScriptedClient connectedClient() {
        int number = connections.size();
        ScriptedConnection connection =
                new ScriptedConnection(settings, transcript, Channel.SERVER, revision, "client " + (number + 1));
        connections.add(connection);
        SigningKey key = server.keys().signingKey(revision, number % KEY_COUNT);
        connection.connect(server.address(), server.recorder());
        hasReachedServer = true;
        ScriptedClient client = new ScriptedClient(connection, randomName(), key, revision, settings.random());
        client.setJoinLayout(joinLayout);
        return client;
    }

    /** Returns a new client that has exchanged hellos. */
    public ScriptedClient greetedClient() {
        return given(connectedClient()::helloOrFail);
    }

    /** Returns a new client that has created its account, and has not logged in. */
    public ScriptedClient registeredClient() {
        return given(greetedClient()::createUserOrFail);
    }

    /** Returns a new client that has logged in to a new account. */
    public ScriptedClient loggedInClient() {
        return given(registeredClient()::logInOrFail);
    }

    /**
     * Returns a new client that has logged in and received the lobby list. A script can request the list again to see
     * whether the server still serves it.
     */
    public ScriptedClient servedClient() {
        ScriptedClient user = loggedInClient();
        given(user::listLobbies);
        return user;
    }

    /** Returns a new client that has created a lobby, named after its user. A null password means none. */
    public ScriptedClient lobbyCreator(int maxPlayers, @Nullable String password) {
        ScriptedClient creator = loggedInClient();
        return given(() -> creator.createLobbyOrFail(creator.username(), maxPlayers, password));
    }

    /** Returns a new client that has created a lobby for four players, without a password. */
    public ScriptedClient lobbyCreator() {
        return lobbyCreator(4, null);
    }

    /** Returns a new client that has joined the creator's lobby. */
    public ScriptedClient joinedMember(ScriptedClient creator) {
        ScriptedClient joiner = loggedInClient();
        given(() -> joiner.joinOrFail(creator.lobbyId(), ""));
        return joiner;
    }

    /** Returns the members of a new lobby, the creator first. */
    public List<ScriptedClient> lobbyMembers(int memberCount) {
        ScriptedClient creator = lobbyCreator();
        return Stream.concat(
                        Stream.of(creator),
                        Stream.generate(() -> joinedMember(creator)).limit(memberCount - 1L))
                .toList();
    }

    /** Has the first member send START_GAME, and returns the LOAD_GAME of each. Fails the case if one is missing. */
    public List<LoadGame> startGame(List<ScriptedClient> members) {
        members.get(0).connection().send(new StartGame());
        return members.stream()
                .map(member -> member.connection().expect(LoadGame.class))
                .toList();
    }

    /** Has every member send LOADED_GAME, and fails the case unless each receives BEGIN_GAME. */
    public void beginGame(List<ScriptedClient> members) {
        members.forEach(member -> member.connection().send(new LoadedGame(Answers.Load.SUCCESS, List.of())));
        members.forEach(member -> member.connection().expect(BeginGame.class));
    }

    /** Returns the members of a new lobby who have all received LOAD_GAME, the creator first. */
    public List<ScriptedClient> loadingMembers(int memberCount) {
        List<ScriptedClient> members = lobbyMembers(memberCount);
        given(() -> startGame(members));
        return members;
    }

    /** Returns the members of a new lobby who have all received BEGIN_GAME, the creator first. */
    public List<ScriptedClient> playingMembers(int memberCount) {
        List<ScriptedClient> members = loadingMembers(memberCount);
        return given(() -> {
            beginGame(members);
            return members;
        });
    }

    /**
     * Lets a new client make a fault after its hello. Fails the case unless the server afterwards still serves a client
     * that had logged in before, and accepts a new one.
     */
    public void requireSurvives(Consumer<ScriptedClient> fault) {
        ScriptedClient bystander = servedClient();
        fault.accept(greetedClient());
        pause(ScriptedConnection.QUIET_PERIOD);
        bystander.listLobbies();
        connectedClient().helloOrFail();
    }

    /**
     * Fails the case unless the server reads a JOIN_LOBBY in this layout correctly. The port follows the address field,
     * so the port that the creator is told shows whether the server expects that field.
     */
    public void requireJoinIsRead(Revision layout) {
        ScriptedClient creator = lobbyCreator();
        ScriptedClient joiner = loggedInClient();
        joiner.setJoinLayout(() -> layout);
        joiner.joinOrFail(creator.lobbyId(), "");
        requireEqual(
                "the announced port",
                joiner.port(),
                requireNonNull(creator.expectStatusUpdate(Answers.Status.JOINED, joiner)
                                .joiner())
                        .endpoint()
                        .port());
    }

    @Override
    public void close() {
        connections.forEach(ScriptedConnection::close);
    }
}
