package dgmtap.reference.dgmt.server;

import java.util.EnumSet;
import java.util.Set;

/** Logs that the server needs {@code --compat 2011} when one client shows a habit of the programs of 2011. */
final class CompatibilityHints {
    enum Habit {
        OLD_REVISION("announces 1.2.0.3, like the C++ and C# clients of 2011"),
        JOIN_WITHOUT_ADDRESS("announces 1.2.0.4 but sends JOIN_LOBBY without an address, like the Java client of 2011"),
        WAITS_AT_LOAD("has not answered LOAD_GAME, like the Java client of 2011, which waits for a turn order"),
        NO_KEEP_ALIVE("sent no keep-alive in time, like the C++ and Java clients of 2011"),
        NO_GAME_END("starts another game without GAME_END, like the clients of 2011"),
        REPEATED_PIECES("was sent pieces twice, which the clients of 2011 take for new ones");

        private final String description;

        Habit(String description) {
            this.description = description;
        }
    }

    private final Server server;
    private final Session session;
    private final Set<Habit> logged = EnumSet.noneOf(Habit.class);

    CompatibilityHints(Server server, Session session) {
        this.server = server;
        this.session = session;
    }

    /** Logs each habit once. No program of 2011 speaks revision 1.1. */
    void saw(Habit habit) {
        // Any two clients may ask for the same pieces at once, so that alone is no sign.
        boolean isSign = habit != Habit.REPEATED_PIECES || !logged.isEmpty();
        if (isSign && !server.settings.compatible() && session.revision().isCurrent() && logged.add(habit)) {
            session.log(habit.description + "; if it is such a client, start again with --compat 2011");
        }
    }
}
