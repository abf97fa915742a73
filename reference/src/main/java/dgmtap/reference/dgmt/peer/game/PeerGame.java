package dgmtap.reference.dgmt.peer.game;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Playfield;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.peer.links.LobbyMember;
import dgmtap.reference.dgmt.peer.links.PeerLinks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One game, as this peer plays it. It sends a round every 100 ms until this player stops, waits for the others to
 * stop, and then works out the result. Use it on the host's thread only.
 */
public final class PeerGame {
    private static final Duration ROUND_DURATION = Duration.ofMillis(100);
    /** No message says that a player has topped out. A player that sends no round for this long is taken to have. */
    private static final Duration TOPPED_OUT_TIMEOUT = Duration.ofSeconds(5);
    /** A player that is silent for this long after the round limit has stopped there. */
    private static final Duration LAST_ROUND_TIMEOUT = Duration.ofMillis(500);
    /**
     * After this much silence the ring is given up. It is short, so that players behind the gap are heard again before
     * they count as topped out.
     */
    private static final Duration RING_TIMEOUT = Duration.ofMillis(1500);
    /** A last player that is this many rounds ahead of all others is not going to stop, and is not waited for. */
    private static final int WINNING_LEAD = 150;
    /** How many rounds a compatible peer that has topped out waits for several others to decide the game. */
    private static final int ENDLESS_LEAD = 600;

    private final PeerContext context;
    private final PeerLinks links;
    private final LocalPlayer player;
    private final FaultInjector faults;
    private final Consumer<GameOutcome> whenOver;
    private final long roundLimit;
    private final SortedMap<Integer, OpponentState> opponents = new TreeMap<>();
    private final RecentRounds rounds = new RecentRounds();
    private final PieceSupply pieces;
    private final OwnBoard board;
    private final MessageRouter router;
    private final RoundValidator roundValidator;
    private final HashValidator hashValidator;
    private Duration begunAt = Duration.ZERO;
    private long tickCount;
    private boolean stopped;
    private boolean abandoned;

    /** A player's board at this moment. The last round is -1 before the first. */
    public record PlayerBoard(String name, long lastRound, Playfield field) {}

    /**
     * Loads a game with the lobby's present members.
     *
     * @param server sends a message to the server
     * @param whenOver is called once, at the end of a game that has begun
     */
    public PeerGame(
            PeerContext context,
            PeerLinks links,
            LocalPlayer player,
            LoadGame load,
            Consumer<ClientMessage> server,
            Consumer<GameOutcome> whenOver) {
        this.context = context;
        this.links = links;
        this.player = player;
        this.faults = new FaultInjector(context, links);
        this.whenOver = whenOver;
        this.roundLimit = context.settings().style().rounds() > 0
                ? context.settings().style().rounds()
                : Long.MAX_VALUE;
        links.members()
                .forEach(member -> opponents.put(
                        member.peerId(),
                        new OpponentState(member, links.membership().sessionId(), context.now())));
        this.pieces = new PieceSupply(context, links.membership().peerId(), load.pieces(), server);
        opponents.values().forEach(opponent -> opponent.appending.dealt(0, load.pieces()));
        this.board = new OwnBoard(context, links.membership().sessionId(), player.newMoveSource(context));
        this.router = new MessageRouter(topology(context), links, opponents, rounds);
        this.roundValidator = new RoundValidator(context, links, opponents, pieces, board, load.turnOrder());
        this.hashValidator = new HashValidator(context, links, opponents, rounds, roundLimit);
    }

    /** A ring needs MESSAGE_FROM, which a compatible peer does not send. */
    private static PeerSettings.Topology topology(PeerContext context) {
        PeerSettings.Topology wanted = context.settings().style().topology();
        if (wanted == PeerSettings.Topology.RING && context.settings().compatible()) {
            context.log("playing in a mesh, since the programs of 2011 do not relay");
            return PeerSettings.Topology.MESH;
        }
        return wanted;
    }

    /** Plays the first round, and schedules the rest. Call it on BEGIN_GAME. */
    public void begin() {
        begunAt = context.now();
        opponents.values().forEach(opponent -> opponent.lastRoundAt = begunAt);
        context.log("the game begins");
        player.gameBegan(this);
        tick();
    }

    public void piecesDealt(NewPieces dealt) {
        pieces.add(dealt.offset(), dealt.pieces());
        // The servers of 2011 send the same NEW_PIECES to every player.
        opponents.values().forEach(opponent -> opponent.appending.dealt(dealt.offset(), dealt.pieces()));
        opponents.values().forEach(roundValidator::replayWaitingRounds);
    }

    /** Passes another player's chat frame on, if the game is played in a ring. */
    public void relayChat(LobbyMember author, Bytes chat) {
        router.relayChat(author, chat);
    }

    /** Takes a round whose signature and session ID have been checked. A round that breaks a rule drops its author. */
    public void roundReceived(Round message, Decoded decoded, LobbyMember author, boolean isRelayed) {
        OpponentState opponent = opponents.get(author.peerId());
        if (opponent == null || opponent.member != author) {
            return;
        }
        if (!isRelayed && router.breaksRing(author)) {
            // The author may have left the ring over a silent player, just before this peer would have.
            router.giveUpRing(tickCount > 0 && isAnyoneSilentFor(RING_TIMEOUT.dividedBy(2)));
        }
        SignedRound round = SignedRound.of(message, decoded);
        if (roundValidator.admit(opponent, round, isRelayed)) {
            opponent.lastRoundAt = context.now();
            hashValidator.check(opponent, round.round());
            router.relay(author, round.frame());
        }
    }

    /** Notes that no more rounds will come directly from this member. */
    public void lost(LobbyMember member) {
        OpponentState opponent = opponents.get(member.peerId());
        if (opponent != null && opponent.member == member) {
            if (hasHungUpOnHashes(opponent)) {
                context.log(member.name() + " hung up at the first round hashes, as the C++ client of 2011 does;"
                        + " against that client, give --compat 2011");
            }
            opponent.isUnranked |= member.isDropped()
                    || (!stopped && !hasFinished(opponent) && opponent.rounds.lastNumber() < roundLimit - 1);
            opponent.isGone = true;
            router.giveUpRing(false);
        }
    }

    /** The C++ client of 2011 disconnects soon after round 1, the first that lists hashes. */
    private boolean hasHungUpOnHashes(OpponentState opponent) {
        SignedRound latest = opponent.rounds.get(opponent.rounds.lastNumber());
        return listsHashes()
                && !stopped
                && !opponent.isGone
                && !opponent.member.isDropped()
                && rounds.lastNumber() >= 1
                && rounds.lastNumber() <= GameOutcome.OPENING_ROUNDS
                && latest != null
                && latest.round().hashes().isEmpty();
    }

    /** Returns the opponent with this peer ID, or null. */
    @Nullable
    public LobbyMember player(int peerId) {
        OpponentState opponent = opponents.get(peerId);
        return opponent == null ? null : opponent.member;
    }

    /**
     * Ends the game because the lobby has closed. If this player has stopped already, the others first get time to
     * finish, so that the result may still be complete.
     */
    public void abandon() {
        if (stopped) {
            context.after(TOPPED_OUT_TIMEOUT.plusSeconds(1), () -> abandoned = true);
        } else {
            abandoned = true;
        }
    }

    /** Whether this player has sent its last round. */
    public boolean hasStopped() {
        return stopped;
    }

    public PlayerBoard ownBoard() {
        return new PlayerBoard(context.settings().account().displayName(), rounds.lastNumber(), board.field());
    }

    /** In order of peer ID. */
    public List<PlayerBoard> opponentBoards() {
        return opponents.values().stream()
                .map(opponent -> new PlayerBoard(
                        opponent.member.name(), opponent.rounds.lastNumber(), opponent.fieldUnder(board.rule())))
                .toList();
    }

    /** The piece after the one that this player is placing; empty if it has not been dealt yet. */
    public Optional<Piece> followingPiece() {
        return Optional.ofNullable(pieces.get(board.nextPiece() + 1));
    }

    private void tick() {
        if (isAnyoneSilentFor(RING_TIMEOUT)) {
            router.giveUpRing(true);
        }
        if (!stopped && board.hasToppedOut()) {
            context.log("topped out; waiting for the game to end");
        }
        stopped |= abandoned
                || rounds.lastNumber() >= roundLimit - 1
                || board.hasToppedOut()
                || (!opponents.isEmpty() && opponents.values().stream().allMatch(this::isOut));
        if (!stopped) {
            playRound();
        }
        player.boardsChanged();
        hashValidator.checkTimeouts();
        if (stopped
                && !hashValidator.hasDisputes()
                && (abandoned
                        || hasWinnerPlayingOn()
                        || areSeveralPlayingOn()
                        || opponents.values().stream()
                                .allMatch(opponent -> hasFinished(opponent) || playsPastLimit(opponent)))) {
            conclude();
            return;
        }
        // Scheduled from the start of the game, so that the time spent on each round does not accumulate.
        context.after(begunAt.plus(ROUND_DURATION.multipliedBy(++tickCount)).minus(context.now()), this::tick);
    }

    private void playRound() {
        long number = faults.roundNumber(rounds.lastNumber() + 1);
        Optional<OwnBoard.Played> played = board.play(number, pieces);
        played.ifPresent(move -> roundValidator.attack(links.membership().peerId(), number, move.clearedRows()));
        Round correct = new Round(
                links.membership().sessionId(),
                number,
                played.map(OwnBoard.Played::move).stream().toList(),
                hashes(),
                Bytes.EMPTY);
        FaultInjector.Outgoing outgoing =
                faults.prepare(correct, router.recipients().size());
        Decoded decoded = Codec.decode(links.frame(outgoing.round()), Channel.PEER, links.revision());
        rounds.add(SignedRound.of(outgoing.round(), decoded));
        router.send(outgoing.frames());
    }

    /**
     * A compatible peer lists no hashes, since the C++ client of 2011 disconnects on any. It does list them if its
     * fault is a wrong hash.
     */
    private boolean listsHashes() {
        return !context.settings().compatible() || context.settings().style().fault() == PeerFault.WRONG_HASH;
    }

    /** The hash of each player's latest round, this player's first. Round 0 has none. */
    private List<RoundHash> hashes() {
        if (rounds.lastNumber() < 0 || !listsHashes()) {
            return List.of();
        }
        return Stream.concat(
                        Stream.of(new RoundHash(links.membership().peerId(), rounds.lastHash())),
                        opponents.values().stream()
                                .filter(opponent -> !opponent.isGone)
                                .map(opponent -> new RoundHash(opponent.peerId(), opponent.rounds.lastHash())))
                .toList();
    }

    /** Sends a line of chat by the same route as the rounds. */
    public void sendChat(String text) {
        Bytes frame = links.chatFrame(text);
        router.send(recipient -> List.of(frame));
    }

    /**
     * Looks at all opponents, and not just the predecessor in the ring: the player before a silent one still receives
     * rounds, but it is the one that has to send past the gap.
     */
    private boolean isAnyoneSilentFor(Duration time) {
        return opponents.values().stream()
                .anyMatch(opponent ->
                        opponent.rounds.lastNumber() < roundLimit - 1 && context.hasPassed(time, opponent.lastRoundAt));
    }

    /** Whether the opponent stopped before the round limit. */
    private boolean isOut(OpponentState opponent) {
        return opponent.rounds.lastNumber() < roundLimit - 1 && hasFinished(opponent);
    }

    private boolean hasFinished(OpponentState opponent) {
        Duration silence = opponent.rounds.lastNumber() == roundLimit - 1 ? LAST_ROUND_TIMEOUT : TOPPED_OUT_TIMEOUT;
        return opponent.isGone || context.hasPassed(silence, opponent.lastRoundAt);
    }

    /** Whether one opponent is left, far ahead of everyone. The protocol does not oblige a winner to stop. */
    private boolean hasWinnerPlayingOn() {
        List<OpponentState> playing = opponents.values().stream()
                .filter(opponent -> !hasFinished(opponent))
                .toList();
        long runnerUp = opponents.values().stream()
                .filter(this::hasFinished)
                .mapToLong(opponent -> opponent.rounds.lastNumber())
                .reduce(rounds.lastNumber(), Math::max);
        return roundLimit == Long.MAX_VALUE
                && board.hasToppedOut()
                && playing.size() == 1
                && playing.get(0).rounds.lastNumber() > runnerUp + WINNING_LEAD;
    }

    /** A C# client of 2011 starts again when it tops out, so a game with two of them never ends. */
    private boolean areSeveralPlayingOn() {
        return context.settings().compatible()
                && roundLimit == Long.MAX_VALUE
                && board.hasToppedOut()
                && opponents.values().stream()
                                .filter(opponent -> !hasFinished(opponent)
                                        && opponent.rounds.lastNumber() >= rounds.lastNumber() + ENDLESS_LEAD)
                                .count()
                        > 1;
    }

    private boolean playsPastLimit(OpponentState opponent) {
        return opponent.rounds.lastNumber() >= roundLimit;
    }

    private void conclude() {
        List<String> reasonsNotToRank = new ArrayList<>();
        if (abandoned) {
            reasonsNotToRank.add("the lobby was closed");
        }
        if (hashValidator.hasUnresolvedMismatch()) {
            reasonsNotToRank.add("a player lied about a round");
        }
        Standing own = new Standing(
                links.membership().peerId(),
                context.settings().account().displayName(),
                rounds.lastNumber(),
                board.lines(),
                true,
                true);
        long firstRoundPastEnd = areSeveralPlayingOn() ? rounds.lastNumber() + ENDLESS_LEAD : roundLimit;
        GameOutcome result = GameOutcome.of(own, opponents.values(), reasonsNotToRank, firstRoundPastEnd);
        player.gameEnding(this);
        context.log(result.description());
        whenOver.accept(result);
    }
}
