package dgmtap.reference.dgmt.peer;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One game: a round every 100 ms until this player's part is over, then the wait for the others, then the results. */
final class Match {
    private static final Duration ROUND = Duration.ofMillis(100);
    /** The protocol has no word for "I am out": a player just stops. */
    private static final Duration SILENCE_OF_THE_OUT = Duration.ofSeconds(5);
    /** After the last of a fixed number of rounds, this shows that a player is not going on. */
    private static final Duration SILENCE_AFTER_LAST = Duration.ofMillis(500);
    /** Short enough that players who are cut off are heard again before they count as out. */
    private static final Duration SILENCE_IN_A_RING = Duration.ofMillis(1500);
    /** A winner that stops once the rest are out has done so well before it is this many rounds ahead. */
    private static final int WINNING_LEAD = 150;
    /** How many rounds a compatible peer that has topped out waits for several others to decide the game. */
    private static final int ENDLESS_LEAD = 600;

    private final Peer peer;
    private final Table table;
    private final Consumer<MatchResult> whenOver;
    private final long roundLimit;
    private final SortedMap<Integer, Opponent> opponents = new TreeMap<>();
    private final History history = new History();
    private final PieceSupply pieces;
    private final OwnBoard board;
    private final Router router;
    private final Referee referee;
    private final HashAudit audit;
    private Duration begunAt = Duration.ZERO;
    private long tickCount;
    private boolean stopped;
    private boolean abandoned;

    Match(Peer peer, Table table, LoadGame load, Consumer<ClientMessage> server, Consumer<MatchResult> whenOver) {
        this.peer = peer;
        this.table = table;
        this.whenOver = whenOver;
        this.roundLimit =
                peer.settings.style().rounds() > 0 ? peer.settings.style().rounds() : Long.MAX_VALUE;
        table.fellows()
                .forEach(f ->
                        opponents.put(f.peerId(), new Opponent(f, table.place().sessionId(), peer.host.now())));
        this.pieces = new PieceSupply(peer, table.place().peerId(), load.pieces(), server);
        opponents.values().forEach(opponent -> opponent.appending.dealt(0, load.pieces()));
        this.board = new OwnBoard(peer, table.place().sessionId());
        this.router = new Router(topology(peer), table, opponents, history);
        this.referee = new Referee(peer, table, opponents, pieces, board, load.turnOrder());
        this.audit = new HashAudit(peer, table, opponents, history, roundLimit);
    }

    /** A ring needs MESSAGE_FROM, which a compatible peer does not send. */
    private static PeerSettings.Topology topology(Peer peer) {
        PeerSettings.Topology wanted = peer.settings.style().topology();
        if (wanted == PeerSettings.Topology.RING && peer.settings.compatible()) {
            peer.log("playing in a mesh, since the programs of 2011 do not relay");
            return PeerSettings.Topology.MESH;
        }
        return wanted;
    }

    void begin() {
        begunAt = peer.host.now();
        opponents.values().forEach(opponent -> opponent.lastHeard = begunAt);
        peer.log("the game begins");
        if (peer.person == null) {
            chat("good luck");
        } else {
            peer.person.watch(peer.settings.account().displayName(), history, board, pieces, opponents.values());
        }
        tick();
    }

    void dealt(NewPieces dealt) {
        pieces.add(dealt.offset(), dealt.pieces());
        // The servers of 2011 send the same NEW_PIECES to every player.
        opponents.values().forEach(opponent -> opponent.appending.dealt(dealt.offset(), dealt.pieces()));
        opponents.values().forEach(referee::playWaitingRounds);
    }

    void passOn(Fellow author, Bytes chat) {
        router.passOnChat(author, chat);
    }

    void received(SignedRound round, Fellow author, boolean isRelayed) {
        Opponent opponent = opponents.get(author.peerId());
        if (opponent == null || opponent.fellow != author) {
            return;
        }
        if (!isRelayed && router.breaksRing(author)) {
            // The author may have noticed a silence a moment sooner.
            router.giveUpRing(tickCount > 0 && isAnyoneSilentFor(SILENCE_IN_A_RING.dividedBy(2)));
        }
        if (referee.admit(opponent, round, isRelayed)) {
            opponent.lastHeard = peer.host.now();
            audit.note(opponent, round.round());
            router.passOn(author, round.frame());
        }
    }

    void lost(Fellow fellow) {
        Opponent opponent = opponents.get(fellow.peerId());
        if (opponent != null && opponent.fellow == fellow) {
            if (hasHungUpOnHashes(opponent)) {
                peer.log(fellow.name() + " hung up at the first round hashes, as the C++ client of 2011 does;"
                        + " against that client, give --compat 2011");
            }
            opponent.isUnranked |= fellow.isDropped
                    || (!stopped && !hasFinished(opponent) && opponent.history.lastNumber() < roundLimit - 1);
            opponent.isGone = true;
            router.giveUpRing(false);
        }
    }

    /** The C++ client hangs up soon after round 1, the first that lists hashes. */
    private boolean hasHungUpOnHashes(Opponent opponent) {
        SignedRound latest = opponent.history.get(opponent.history.lastNumber());
        return listsHashes()
                && !stopped
                && !opponent.isGone
                && !opponent.fellow.isDropped
                && history.lastNumber() >= 1
                && history.lastNumber() <= MatchResult.OPENING_ROUNDS
                && latest != null
                && latest.round().hashes().isEmpty();
    }

    @Nullable
    Fellow player(int peerId) {
        Opponent opponent = opponents.get(peerId);
        return opponent == null ? null : opponent.fellow;
    }

    /** The lobby is gone, and with it the supply of pieces. If this player has stopped, the game may be complete. */
    void abandon() {
        if (stopped) {
            peer.after(SILENCE_OF_THE_OUT.plusSeconds(1), () -> abandoned = true);
        } else {
            abandoned = true;
        }
    }

    boolean hasStopped() {
        return stopped;
    }

    private void tick() {
        if (isAnyoneSilentFor(SILENCE_IN_A_RING)) {
            router.giveUpRing(true);
        }
        if (!stopped && board.hasToppedOut()) {
            peer.log("topped out; waiting for the game to end");
        }
        stopped |= abandoned
                || history.lastNumber() >= roundLimit - 1
                || board.hasToppedOut()
                || (!opponents.isEmpty() && opponents.values().stream().allMatch(this::isOut));
        if (!stopped) {
            playRound();
        }
        if (peer.person != null) {
            peer.person.look();
        }
        audit.review();
        if (stopped
                && !audit.hasDisputes()
                && (abandoned
                        || hasWinnerPlayingOn()
                        || areSeveralPlayingOn()
                        || opponents.values().stream().allMatch(o -> hasFinished(o) || goesOn(o)))) {
            conclude();
            return;
        }
        // At a fixed rate, so that time spent in a round does not add up.
        peer.after(begunAt.plus(ROUND.multipliedBy(++tickCount)).minus(peer.host.now()), this::tick);
    }

    private void playRound() {
        long number = table.saboteur.number(history.lastNumber() + 1);
        Optional<OwnBoard.Played> played = board.play(number, pieces);
        played.ifPresent(move -> referee.attack(table.place().peerId(), number, move.clearedRows()));
        Round honest = new Round(
                table.place().sessionId(),
                number,
                played.map(OwnBoard.Played::move).stream().toList(),
                hashes(),
                Bytes.EMPTY);
        Saboteur.Outgoing outgoing =
                table.saboteur.prepare(honest, router.recipients().size());
        Decoded decoded = Codec.decode(table.frame(outgoing.round()), Channel.PEER, table.revision);
        history.add(new SignedRound(
                outgoing.round(), decoded.frame(), decoded.signedBytes().sha1()));
        router.send(outgoing.frames());
    }

    /** The C++ client drops the link on a hash array that is not empty. A planted wrong hash needs one even so. */
    private boolean listsHashes() {
        return !peer.settings.compatible() || peer.settings.style().fault() == PeerFault.WRONG_HASH;
    }

    /** Every player, this one first, from round 1 on. */
    private List<RoundHash> hashes() {
        if (history.lastNumber() < 0 || !listsHashes()) {
            return List.of();
        }
        return Stream.concat(
                        Stream.of(new RoundHash(table.place().peerId(), history.lastHash())),
                        opponents.values().stream()
                                .filter(o -> !o.isGone)
                                .map(o -> new RoundHash(o.peerId(), o.history.lastHash())))
                .toList();
    }

    void chat(String text) {
        Bytes frame = table.chatFrame(text);
        router.send(recipient -> List.of(frame));
    }

    /** Not only the predecessor: the player before a gap still hears its own, and has to send past the gap. */
    private boolean isAnyoneSilentFor(Duration time) {
        return opponents.values().stream()
                .anyMatch(o -> o.history.lastNumber() < roundLimit - 1 && peer.hasPassed(time, o.lastHeard));
    }

    /** One that has merely got to the last round first is not out. */
    private boolean isOut(Opponent opponent) {
        return opponent.history.lastNumber() < roundLimit - 1 && hasFinished(opponent);
    }

    private boolean hasFinished(Opponent opponent) {
        Duration silence = opponent.history.lastNumber() == roundLimit - 1 ? SILENCE_AFTER_LAST : SILENCE_OF_THE_OUT;
        return opponent.isGone || peer.hasPassed(silence, opponent.lastHeard);
    }

    /** Nothing makes the last player stop, and it can no longer be overtaken. */
    private boolean hasWinnerPlayingOn() {
        List<Opponent> playing =
                opponents.values().stream().filter(o -> !hasFinished(o)).toList();
        long runnerUp = opponents.values().stream()
                .filter(this::hasFinished)
                .mapToLong(o -> o.history.lastNumber())
                .reduce(history.lastNumber(), Math::max);
        return roundLimit == Long.MAX_VALUE
                && board.hasToppedOut()
                && playing.size() == 1
                && playing.get(0).history.lastNumber() > runnerUp + WINNING_LEAD;
    }

    /** A C# player who tops out starts again, so a game with two of them never ends. */
    private boolean areSeveralPlayingOn() {
        return peer.settings.compatible()
                && roundLimit == Long.MAX_VALUE
                && board.hasToppedOut()
                && opponents.values().stream()
                                .filter(o -> !hasFinished(o)
                                        && o.history.lastNumber() >= history.lastNumber() + ENDLESS_LEAD)
                                .count()
                        > 1;
    }

    private boolean goesOn(Opponent opponent) {
        return opponent.history.lastNumber() >= roundLimit;
    }

    private void conclude() {
        List<String> doubts = new ArrayList<>();
        if (abandoned) {
            doubts.add("the lobby was closed");
        }
        if (audit.hasUnprovenLie()) {
            doubts.add("a player lied about a round");
        }
        Standing own = new Standing(
                table.place().peerId(),
                peer.settings.account().displayName(),
                history.lastNumber(),
                board.lines(),
                true,
                true);
        long firstRoundPastEnd = areSeveralPlayingOn() ? history.lastNumber() + ENDLESS_LEAD : roundLimit;
        MatchResult result = MatchResult.of(own, opponents.values(), doubts, firstRoundPastEnd);
        if (peer.person == null) {
            chat("gg");
        }
        peer.log(result.description());
        whenOver.accept(result);
    }
}
