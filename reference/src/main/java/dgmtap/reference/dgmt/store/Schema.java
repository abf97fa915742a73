package dgmtap.reference.dgmt.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** The database's tables, as one migration step for each version. Never change a released step: add a new one. */
final class Schema {
    /** "DGMT" in ASCII. It distinguishes dgmtap's database from that of another program. */
    private static final int APPLICATION_ID = 0x44474D54;

    private static final List<List<String>> STEPS = List.of(
            List.of("CREATE TABLE server_key (id INTEGER PRIMARY KEY CHECK (id = 1), pem TEXT NOT NULL)", """
            CREATE TABLE accounts (
                username TEXT PRIMARY KEY, display_name TEXT NOT NULL, email TEXT NOT NULL,
                        password_hash TEXT NOT NULL)""", """
            CREATE TABLE results (
                session_id TEXT NOT NULL, game INTEGER NOT NULL, lobby TEXT NOT NULL, reporter TEXT NOT NULL,
                player TEXT NOT NULL, rank INTEGER NOT NULL, score INTEGER NOT NULL,
                reported_at TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP)"""));

    private Schema() {}

    /**
     * Brings an empty or older database up to date, and throws {@link StoreException} for a newer or foreign one. Call
     * it within a transaction.
     */
    static void migrate(Statement sql) throws SQLException {
        int version = number(sql, "PRAGMA user_version");
        boolean isEmpty = version == 0 && number(sql, "SELECT count(*) FROM sqlite_master") == 0;
        if (!isEmpty && number(sql, "PRAGMA application_id") != APPLICATION_ID) {
            throw new StoreException("it is another program's database", null);
        } else if (version > STEPS.size()) {
            throw new StoreException(
                    "it has schema version " + version + ", and this release knows up to " + STEPS.size(), null);
        }
        for (List<String> step : STEPS.subList(version, STEPS.size())) {
            for (String statement : step) {
                sql.execute(statement);
            }
            sql.execute("PRAGMA application_id = " + APPLICATION_ID);
            sql.execute("PRAGMA user_version = " + ++version);
        }
    }

    private static int number(Statement sql, String query) throws SQLException {
        try (ResultSet row = sql.executeQuery(query)) {
            row.next();
            return row.getInt(1);
        }
    }
}
