package dgmtap.dgmt.inspect;

import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.state.account.AccountRegistry;
import dgmtap.dgmt.state.game.GameRegistry;
import dgmtap.dgmt.state.lobby.LobbyRegistry;
import dgmtap.dgmt.state.peer.PeerLinkRegistry;

/** What all connections of one analysis share. */
record InspectionContext(
        DgmtOptions options,
        LobbyRegistry registry,
        GameRegistry games,
        AccountRegistry accounts,
        PeerLinkRegistry peers,
        Checks checks) {
    static InspectionContext create(DgmtOptions options) {
        GameRegistry games = new GameRegistry(options.penaltyRules());
        LobbyRegistry registry = new LobbyRegistry(games::finishGames);
        AccountRegistry accounts = new AccountRegistry();
        return new InspectionContext(
                options,
                registry,
                games,
                accounts,
                new PeerLinkRegistry(),
                new Checks(options, registry, games, accounts));
    }
}
