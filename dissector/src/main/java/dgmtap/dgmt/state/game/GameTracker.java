package dgmtap.dgmt.state.game;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.connection.ExpectedMessages;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import java.time.Duration;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tracks one client through loading and playing games. As for lobbies, the checks run between the two steps. */
public final class GameTracker {

    /** A server loads a game for all players at once. */
    private static final Duration LOADING_SPREAD = Duration.ofSeconds(30);

    private final GameRegistry games;
    private final Client client;
    private @Nullable Game lastLoaded;

    public GameTracker(GameRegistry games, Client client) {
        this.games = games;
        this.client = client;
    }

    /** Returns the game that the client was last told to load in its present lobby, or null. */
    public @Nullable Game currentGame() {
        Membership membership = client.membership();
        return membership != null && lastLoaded != null && membership.gameNumber() == lastLoaded.number()
                ? lastLoaded
                : null;
    }

    /** Takes a request in which no check found an error. */
    public void onClientMessage(ObservedMessage observed, ClientMessage message) {
        Membership membership = client.membership();
        Game game = currentGame();
        if (membership == null) {
            return;
        }
        if (message instanceof LoadedGame loaded) {
            client.expected().removeOldest(MessageType.LOADED_GAME);
            membership.onLoadedGame(loaded.answer() == Answers.Load.SUCCESS);
            if (game != null) {
                onLoadedGame(observed, membership, game, loaded.answer() == Answers.Load.SUCCESS);
            }
        } else if (message instanceof GameEnd end && game != null && membership.isIntact()) {
            game.addResults(end.results(), observed.sender());
        }
    }

    /** Returns the game that a server message is about, which LOAD_GAME may begin, or null if it is not known. */
    public @Nullable Game resolve(ObservedMessage observed) {
        Membership membership = trustedMembership();
        if (membership == null) {
            return null;
        } else if (!(observed.message() instanceof LoadGame)) {
            return currentGame();
        }
        Game latest = games.latestGame(membership.lobby());
        boolean isNew = latest == null
                || latest == currentGame()
                || !latest.isLoaded()
                || !membership.own().isKnownAt(latest.loadedAt())
                || observed.moment().isLaterThan(latest.loadedAt(), LOADING_SPREAD);
        return isNew ? games.beginGame(membership.lobby(), observed.steps()) : latest;
    }

    /**
     * Applies a server message.
     *
     * @param game what {@link #resolve} returned for it
     * @param hasError whether a check found an error in it, which excuses the client from replying
     */
    public void onServerMessage(
            ObservedMessage observed, @Nullable Request request, @Nullable Game game, boolean hasError) {
        Membership membership = trustedMembership();
        DgmtMessage message = observed.message();
        if (membership == null) {
            return;
        }
        if (message instanceof GameStarting starting && !starting.isRefusal() && request != null) {
            Game latest = games.latestGame(membership.lobby());
            Predicate<Membership> lacksGame = other -> latest == null
                    || latest.loadedAt().nanos() < request.moment().nanos()
                    || other.gameNumber() != latest.number();
            expectForMembers(observed, membership, MessageType.LOAD_GAME, "after accepting START_GAME", lacksGame);
        } else if (message instanceof LoadGame load && game != null) {
            onLoadGame(observed, membership, game, load, hasError);
        } else if (message instanceof NewPieces dealt && game != null) {
            game.addPieces(observed, membership, dealt.offset(), dealt.pieces());
        } else if (message instanceof NewPieces) {
            membership.onPiecesOutsideGame();
        } else if (message instanceof BeginGame && game != null) {
            membership.onBeginGame();
            client.expected().removeAll(MessageType.LOADED_GAME, MessageType.BEGIN_GAME);
            game.begin(membership.own().peerId(), observed.moment());
        }
    }

    /**
     * A link with a gap may have missed a change of game or lobby, so it counts only if the lobby has no intact
     * link.
     */
    private @Nullable Membership trustedMembership() {
        Membership membership = client.membership();
        return membership == null
                        || (!membership.isIntact() && membership.lobby().isObserved())
                ? null
                : membership;
    }

    private void onLoadGame(
            ObservedMessage observed, Membership membership, Game game, LoadGame load, boolean hasError) {
        game.load(membership, load.turnOrder());
        game.addPieces(observed, membership, 0, load.pieces());
        lastLoaded = game;
        membership.onLoadGame(game.number());
        ExpectedMessages expected = client.expected();
        expected.removeAll(MessageType.LOAD_GAME, MessageType.LOADED_GAME, MessageType.BEGIN_GAME);
        // The reply to START_GAME matters only if it is an error.
        expected.excuse(MessageType.GAME_STARTING);
        expected.expectUnrequested(
                MessageType.LOADED_GAME, observed.place(), "LOADED_GAME in answer to LOAD_GAME", hasError);
    }

    private static void onLoadedGame(ObservedMessage observed, Membership membership, Game game, boolean succeeded) {
        Player own = game.player(membership.own().peerId(), membership.own().name());
        own.hasFailedToLoad = !succeeded;
        if (!succeeded) {
            // It may still reach its peers, and answer again.
            return;
        }
        own.loadedAt = observed.moment();
        if (game.players().stream().allMatch(Player::hasAnsweredEveryLoad)) {
            expectForMembers(
                    observed,
                    membership,
                    MessageType.BEGIN_GAME,
                    "once all had loaded",
                    other -> other.phase() == Membership.Phase.LOADED);
        }
    }

    private static void expectForMembers(
            ObservedMessage observed,
            Membership membership,
            MessageType type,
            String when,
            Predicate<Membership> isRecipient) {
        for (Membership each : membership.lobby().memberships()) {
            if (each.isIntact()
                    && isRecipient.test(each)
                    && membership.knownMember(each.own().peerId()) == each.own()) {
                each.client()
                        .expected()
                        .expectUnrequested(
                                type,
                                observed.place(),
                                type + " to " + each.client().name() + " " + when,
                                false);
            }
        }
    }
}
