package dgmtap.reference;

import java.time.Instant;

/**
 * How much traffic to generate.
 *
 * @param gameCount from 1 to {@link #MAX_GAMES}
 * @param playerCount in each game, within the limits that {@link ReferencePrograms} gives
 * @param seed decides every random choice
 */
public record CapturePlan(int gameCount, int playerCount, long seed) {
    /** A game's number takes two bytes of its players' addresses. */
    public static final int MAX_GAMES = 65_536;

    /** When every generated capture begins. It is fixed, so that a capture depends on its plan alone. */
    public static final Instant START = Instant.parse("2011-01-12T12:00:00Z");
}
