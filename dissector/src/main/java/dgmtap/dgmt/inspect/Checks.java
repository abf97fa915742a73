package dgmtap.dgmt.inspect;

import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.game.BeginGameCheck;
import dgmtap.dgmt.check.game.GameCheck;
import dgmtap.dgmt.check.game.MissingRoundsCheck;
import dgmtap.dgmt.check.game.PieceConflictCheck;
import dgmtap.dgmt.check.game.PieceOffsetCheck;
import dgmtap.dgmt.check.game.PieceRequestCheck;
import dgmtap.dgmt.check.game.RankCheck;
import dgmtap.dgmt.check.game.ResultListCheck;
import dgmtap.dgmt.check.game.ScoreCheck;
import dgmtap.dgmt.check.game.StartGameCheck;
import dgmtap.dgmt.check.game.UnreachablePeersCheck;
import dgmtap.dgmt.check.key.ClientKeyCheck;
import dgmtap.dgmt.check.key.EncryptedFieldCheck;
import dgmtap.dgmt.check.key.ServerKeyCheck;
import dgmtap.dgmt.check.link.FrameChecks;
import dgmtap.dgmt.check.lobby.AdmissionCheck;
import dgmtap.dgmt.check.lobby.DepartureCheck;
import dgmtap.dgmt.check.lobby.DuplicateIdCheck;
import dgmtap.dgmt.check.lobby.JoinAddressCheck;
import dgmtap.dgmt.check.lobby.JoinRefusalCheck;
import dgmtap.dgmt.check.lobby.JoinedLobbyCheck;
import dgmtap.dgmt.check.lobby.ListingCheck;
import dgmtap.dgmt.check.lobby.LobbyIdCheck;
import dgmtap.dgmt.check.lobby.LobbyListCheck;
import dgmtap.dgmt.check.lobby.MemberDescriptionCheck;
import dgmtap.dgmt.check.lobby.MemberListCheck;
import dgmtap.dgmt.check.lobby.NewSessionIdCheck;
import dgmtap.dgmt.check.lobby.SharedSessionIdCheck;
import dgmtap.dgmt.check.peer.ChallengeCheck;
import dgmtap.dgmt.check.peer.ConnectionRequestCheck;
import dgmtap.dgmt.check.peer.DiallerCheck;
import dgmtap.dgmt.check.peer.HandshakeCheck;
import dgmtap.dgmt.check.peer.HandshakeEchoCheck;
import dgmtap.dgmt.check.peer.HandshakeOrderCheck;
import dgmtap.dgmt.check.peer.LinkClosedCheck;
import dgmtap.dgmt.check.peer.PeerHelloCheck;
import dgmtap.dgmt.check.peer.PeerMessageCheck;
import dgmtap.dgmt.check.peer.RejectionCheck;
import dgmtap.dgmt.check.peer.RelayAuthorCheck;
import dgmtap.dgmt.check.peer.UnknownPeerCheck;
import dgmtap.dgmt.check.round.EarlyRoundCheck;
import dgmtap.dgmt.check.round.EquivocationCheck;
import dgmtap.dgmt.check.round.MoveCheck;
import dgmtap.dgmt.check.round.PlayerCheck;
import dgmtap.dgmt.check.round.RoundCheck;
import dgmtap.dgmt.check.round.RoundHashCheck;
import dgmtap.dgmt.check.round.RoundPaceCheck;
import dgmtap.dgmt.check.round.RoundSequenceCheck;
import dgmtap.dgmt.check.round.StrangerHashCheck;
import dgmtap.dgmt.check.round.UnfilledHashCheck;
import dgmtap.dgmt.check.server.AccountCheck;
import dgmtap.dgmt.check.server.PreconditionCheck;
import dgmtap.dgmt.check.server.RefusalCheck;
import dgmtap.dgmt.check.server.RefusalReasonCheck;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.signed.SessionIdCheck;
import dgmtap.dgmt.check.signed.SignatureCheck;
import dgmtap.dgmt.check.signed.SignedMessageCheck;
import dgmtap.dgmt.state.account.AccountRegistry;
import dgmtap.dgmt.state.game.GameRegistry;
import dgmtap.dgmt.state.lobby.LobbyRegistry;
import java.util.List;

/** The checks of one analysis, by what they are run on. Each list runs in order, which is the order of findings. */
final class Checks {
    /** Run first, on every frame and on bytes that make none. */
    final FrameChecks onFrame = new FrameChecks();

    /** Run before a request changes any state. An error here keeps the request from being tracked. */
    final List<ClientMessageCheck> onClientMessage;
    /** Run after the trackers have taken a request. */
    final List<ClientMessageCheck> onTrackedClientMessage;

    final List<ServerMessageCheck> onServerMessage;
    final List<HandshakeCheck> onHandshakeStep;
    final List<PeerMessageCheck> onPeerMessage;
    final List<SignedMessageCheck> onSignedMessage;
    final List<RoundCheck> onRound;
    final List<PlayerCheck> onPlayer;
    final List<GameCheck> onGame;

    Checks(DgmtOptions options, LobbyRegistry registry, GameRegistry games, AccountRegistry accounts) {
        onClientMessage = List.of(new EncryptedFieldCheck(), new ClientKeyCheck(registry.keys()));
        onTrackedClientMessage = List.of(
                new JoinAddressCheck(),
                new UnreachablePeersCheck(),
                new PieceRequestCheck(),
                new ResultListCheck(),
                new RankCheck(),
                new ScoreCheck());
        onServerMessage = List.of(
                new PreconditionCheck(),
                new RefusalCheck(),
                new RefusalReasonCheck(),
                new AccountCheck(accounts),
                new ServerKeyCheck(options.serverKey()),
                new LobbyIdCheck(),
                new NewSessionIdCheck(registry.sessionIds()),
                new SharedSessionIdCheck(registry.sessionIds()),
                new JoinedLobbyCheck(),
                new DuplicateIdCheck(registry.lobbies()),
                new MemberDescriptionCheck(),
                new MemberListCheck(),
                new AdmissionCheck(),
                new JoinRefusalCheck(registry.lobbies()),
                new ListingCheck(registry.lobbies()),
                new LobbyListCheck(registry.lobbies()),
                new DepartureCheck(),
                new StartGameCheck(),
                new PieceConflictCheck(),
                new PieceOffsetCheck(),
                new BeginGameCheck());
        onHandshakeStep = List.of(
                new HandshakeOrderCheck(),
                new ConnectionRequestCheck(),
                new UnknownPeerCheck(),
                new HandshakeEchoCheck(),
                new PeerHelloCheck(),
                new ChallengeCheck(),
                new DiallerCheck());
        onPeerMessage = List.of(new RejectionCheck(), new RelayAuthorCheck(), new LinkClosedCheck());
        // The signature comes first, since it decides whether a message is authentic.
        onSignedMessage =
                List.of(new SignatureCheck(options.verifySignatures()), new SessionIdCheck(registry.lobbies()));
        onRound = List.of(
                new RoundSequenceCheck(),
                new EarlyRoundCheck(),
                new EquivocationCheck(),
                new RoundHashCheck(games),
                new MoveCheck());
        onPlayer = List.of(new UnfilledHashCheck(), new StrangerHashCheck(), new RoundPaceCheck());
        onGame = List.of(new MissingRoundsCheck(), new ScoreCheck());
    }
}
