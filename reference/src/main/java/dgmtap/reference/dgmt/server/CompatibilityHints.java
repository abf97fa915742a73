package dgmtap.reference.dgmt.server;

import java.util.EnumSet;
import java.util.Set;

/** Logs a hint to use {@code --compat 2011} when a client behaves like one of the programs of 2011. */
final class CompatibilityHints {
    enum Symptom {
        OLD_REVISION("announces 1.2.0.3, like the C++ and C# clients of 2011"),
        JOIN_WITHOUT_ADDRESS("announces 1.2.0.4 but sends JOIN_LOBBY without an address, like the Java client of 2011"),
        WAITS_AT_LOAD("has not answered LOAD_GAME, like the Java client of 2011, which waits for a turn order"),
        NO_KEEP_ALIVE("sent no keep-alive in time, like the C++ and Java clients of 2011"),
        NO_GAME_END("starts another game without GAME_END, like the clients of 2011"),
        REPEATED_PIECES("was sent pieces twice, which the clients of 2011 take for new ones");

        private final String description;

        Symptom(String description) {
            this.description = description;
        }
    }

    private final Server server;
    private final ClientSession session;
    private final Set<Symptom> logged = EnumSet.noneOf(Symptom.class);

    CompatibilityHints(Server server, ClientSession session) {
        this.server = server;
        this.session = session;
    }

    /** Logs each symptom once. A client of revision 1.1 gets no hint, since no program of 2011 speaks that. */
    void observed(Symptom symptom) {
        // Any two clients may request the same pieces at once, so repeats count only after another symptom.
        boolean isSign = symptom != Symptom.REPEATED_PIECES || !logged.isEmpty();
        if (isSign && !server.settings.compatible() && session.revision().isCurrent() && logged.add(symptom)) {
            session.log(symptom.description + "; if it is such a client, start again with --compat 2011");
        }
    }
}
