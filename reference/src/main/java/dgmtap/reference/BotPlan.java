package dgmtap.reference;

import dgmtap.stream.Endpoint;

/**
 * Where a bot plays, and under which account.
 *
 * @param lobby the name of the lobby or room to play in; where the server has fixed rooms, empty means the first
 * @param playerCount how many players to wait for; where players create lobbies, 0 means to join one and not create it
 */
public record BotPlan(Endpoint server, String user, String password, String lobby, int playerCount) {
    /** The password of throw-away bots. Every reference server accepts it. */
    public static final String DEFAULT_PASSWORD = "Dgmtap#1379";
}
