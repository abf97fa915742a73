package dgmtap.dgmt.state.lobby;

import dgmtap.finding.Evidence;

/**
 * What the creator of a lobby asked for in CREATE_LOBBY.
 *
 * @param maxPlayers 0 in 1.1.0.0, which has no limit
 * @param creator the client that sent the request
 */
public record LobbySettings(String name, int maxPlayers, boolean hasPassword, Client creator, Evidence request) {}
