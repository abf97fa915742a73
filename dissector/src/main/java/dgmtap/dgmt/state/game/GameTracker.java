package dgmtap.dgmt.state.game;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.connection.ExpectedMessages;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tracks one client through loading and playing games. As for lobbies, the checks run between the two steps. */
public final class GameTracker {

    /** A server loads a game for all players at once. */
    private static final Duration LOADING_SPREAD = Duration.ofSeconds(30);

    private final GameRegistry games;
    private final Client client;
    private @Nullable Game lastLoaded;
    private @Nullable Game lastBegun;
    /** The number of the game that the client had last loaded when it sent its latest START_GAME. */
    private long gameNumberAtStart = -1;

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

    /** Returns the game that a client's message is about, or null. A GAME_END may cross with the next LOAD_GAME. */
    public @Nullable Game gameOf(ClientMessage message) {
        Membership membership = client.membership();
        boolean endsEarlierGame = message instanceof GameEnd
                && membership != null
                && membership.hasBegunAny()
                && lastBegun != null
                && !lastBegun.results().hasReportFrom(membership.own().peerId());
        return endsEarlierGame ? lastBegun : currentGame();
    }

    /** Takes a request in which no check found an error. */
    public void onClientMessage(ObservedMessage observed, ClientMessage message) {
        Membership membership = client.membership();
        Game game = gameOf(message);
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
            Player own = game.player(membership.own().peerId(), membership.own().name());
            if (own.begunAt != null) {
                game.results().add(own, observed, end.results());
            }
            client.expected().giveUp(MessageType.NEW_PIECES, observed.moment());
        } else if (message instanceof GiveNewPieces request && game != null) {
            game.dealtPieces().addRequest(request.offset());
        } else if (message instanceof StartGame) {
            gameNumberAtStart = membership.gameNumber();
        }
    }

    /** Returns the game that a server message is about, which LOAD_GAME may begin, or null if it is not known. */
    public @Nullable Game resolve(ObservedMessage observed) {
        Membership membership = trustedMembership();
        if (membership == null) {
            return null;
        }
        return observed.message() instanceof LoadGame load
                ? findLoadedGame(observed.moment(), membership, load)
                        .orElseGet(() -> games.beginGame(membership.lobby(), observed.steps()))
                : currentGame();
    }

    /**
     * Finds the game that other clients have already been told to load. This link may lag behind theirs by whole
     * games, so it is the oldest one with these pieces that the client has not loaded yet. If none has these pieces,
     * it is the newest one for the same members, and the server has dealt it in two ways.
     */
    private Optional<Game> findLoadedGame(Moment moment, Membership membership, LoadGame load) {
        List<Game> recent = games.recentGames(membership.lobby());
        Game current = currentGame();
        List<Game> candidates = recent.stream()
                .skip(current == null ? 0 : recent.indexOf(current) + 1L)
                .filter(game -> game.isLoaded() && !moment.isLaterThan(game.loadedAt(), LOADING_SPREAD))
                .filter(game ->
                        game.hasMember(membership.own()) || membership.own().isKnownAt(game.loadedAt()))
                .toList();
        return candidates.stream()
                .filter(game -> game.dealtPieces().agreeWith(load.pieces()))
                .findFirst()
                .or(() -> candidates.stream()
                        .filter(game -> game.hasExactly(membership.knownMembers()))
                        .reduce((older, newer) -> newer));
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
            Predicate<Membership> lacksGame = other -> other.gameNumber() <= gameNumberAtStart;
            expectForMembers(observed, membership, MessageType.LOAD_GAME, "after accepting START_GAME", lacksGame);
        } else if (message instanceof LoadGame load && game != null) {
            onLoadGame(observed, membership, game, load, hasError);
        } else if (message instanceof NewPieces dealt && game != null) {
            onNewPieces(observed, membership, game, dealt);
        } else if (message instanceof NewPieces) {
            membership.onPiecesOutsideGame();
        } else if (message instanceof BeginGame && game != null) {
            membership.onBeginGame(observed.place());
            client.expected().removeAll(MessageType.LOADED_GAME, MessageType.BEGIN_GAME);
            game.begin(membership.own().peerId(), observed.moment());
            lastBegun = game;
        } else if (message instanceof UpdateClientStatus update && update.joiner() != null) {
            Stream.of(game, lastBegun).filter(Objects::nonNull).forEach(each -> each.addNewcomer(update.peerId()));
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
        Game previous = currentGame();
        if (previous != null && previous != lastBegun && membership.isIntact()) {
            previous.abandon();
        }
        game.load(membership, load.turnOrder());
        game.addPieces(observed, membership, 0, load.pieces());
        lastLoaded = game;
        membership.onLoadGame(game.number(), observed.place());
        ExpectedMessages expected = client.expected();
        expected.removeAll(
                MessageType.LOAD_GAME, MessageType.LOADED_GAME, MessageType.BEGIN_GAME, MessageType.NEW_PIECES);
        // The reply to START_GAME matters only if it is an error.
        expected.excuse(MessageType.GAME_STARTING);
        expected.expectUnrequested(
                MessageType.LOADED_GAME, observed.place(), "LOADED_GAME in answer to LOAD_GAME", hasError);
    }

    /** Pieces may come in other portions to each player, so the others need only be sent the first of these. */
    private void onNewPieces(ObservedMessage observed, Membership membership, Game game, NewPieces dealt) {
        game.addPieces(observed, membership, dealt.offset(), dealt.pieces());
        if (game.player(membership.own().peerId(), membership.own().name())
                .pieces
                .takeAwaited()) {
            client.expected().removeAll(MessageType.NEW_PIECES);
        }
        if (dealt.pieces().isEmpty() || !membership.isIntact() || game.results().hasAny()) {
            return;
        }
        for (Player other : game.players()) {
            Membership theirs = other.membership;
            if (theirs != null
                    && theirs.isIntact()
                    && theirs.gameNumber() == game.number()
                    && theirs.client().membership() == theirs
                    && membership.knownMember(other.peerId) == theirs.own()
                    && other.pieces.await(dealt.offset())) {
                String description = "piece " + dealt.offset() + " to " + other.name + " in NEW_PIECES, as it did to "
                        + client.name();
                theirs.client()
                        .expected()
                        .expectUnrequested(MessageType.NEW_PIECES, observed.place(), description, false);
            }
        }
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
                    other -> other.gameNumber() == game.number() && other.phase() == Membership.Phase.LOADED);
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
