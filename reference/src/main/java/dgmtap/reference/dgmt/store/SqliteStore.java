package dgmtap.reference.dgmt.store;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.field.Value;
import dgmtap.files.NativeLibraries;
import dgmtap.files.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * A store in an SQLite file, which also keeps the server's key. A write is on the disk before its call returns.
 * Passwords are hashed outside the lock, so that several logins can run at once.
 */
public final class SqliteStore implements Store, AutoCloseable {
    private static final int KEY_BITS = 2048;

    private final Connection database;
    private final SecureRandom random = new SecureRandom();

    private interface Work<T> {
        T run() throws SQLException;
    }

    private SqliteStore(Connection database) {
        this.database = database;
    }

    /**
     * Opens a database, and creates or upgrades it as needed. It holds a private key, so the file is made readable by
     * its owner only.
     *
     * @throws IOException if the file cannot be created, or its permissions cannot be set
     * @throws StoreException if it is damaged, belongs to another program, or was made by a newer release
     */
    public static SqliteStore open(Path file) throws IOException {
        loadNativeCode();
        if (!Files.exists(file)) {
            PrivateFiles.createOrRestrict(file);
        }
        SqliteStore store = connect(file);
        try {
            store.transact(() -> {
                try (Statement sql = store.database.createStatement()) {
                    Schema.migrate(sql);
                }
                return true;
            });
            PrivateFiles.createOrRestrict(file);
            return store;
        } catch (StoreException | IOException e) {
            store.close();
            throw e;
        }
    }

    /** Loads SQLite's native library first. The driver would report a failure to load it as a fault of the database. */
    private static void loadNativeCode() {
        try {
            NativeLibraries.load("SQLite", "org.sqlite.tmpdir", () -> {
                DriverManager.getConnection("jdbc:sqlite::memory:").close();
                return true;
            });
        } catch (NativeLibraries.LoadException e) {
            throw new StoreException(String.valueOf(e.getMessage()), e);
        }
    }

    private static SqliteStore connect(Path file) {
        Properties settings = new Properties();
        settings.setProperty("synchronous", "FULL");
        try {
            Connection database = DriverManager.getConnection(
                    "jdbc:sqlite:" + file.toAbsolutePath().toUri(), settings);

            return new SqliteStore(database);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /**
     * Returns the server's key, which is generated and stored on first use.
     *
     * @throws StoreException if the stored key is damaged
     */
    public ServerKey serverKey() {
        if (query("SELECT pem FROM server_key").isEmpty()) {
            String pem = ServerKey.generate(KEY_BITS, random).toPem();
            transact(() -> update("INSERT OR IGNORE INTO server_key VALUES (1, ?)", pem));
        }
        try {
            return ServerKey.parse(
                    Bytes.utf8(query("SELECT pem FROM server_key").get(0)));
        } catch (UnusableKeyException e) {
            throw new StoreException("its server key is damaged", e);
        }
    }

    @Override
    public boolean register(Secrets account) {
        String hash = PasswordHash.of(account.password(), random);
        String insert = "INSERT OR IGNORE INTO accounts VALUES (?, ?, ?, ?)";
        return transact(() -> update(insert, account.username(), account.displayName(), account.email(), hash)) == 1;
    }

    @Override
    public Authentication authenticate(String username, String password) {
        List<String> row = query("SELECT password_hash, display_name FROM accounts WHERE username = ?", username);
        return row.isEmpty()
                ? Authentication.refused(Answers.Authentication.UNKNOWN_USERNAME)
                : Authentication.of(PasswordHash.matches(row.get(0), password), row.get(1));
    }

    @Override
    public void record(GameReport report) {
        String insert = "INSERT INTO results (session_id, game, lobby, reporter, player, rank,"
                + " score) VALUES (?, ?, ?, ?, ?, ?, ?)";
        String session = new Value.Id(report.sessionId()).display();
        transact(() -> {
            for (Map.Entry<String, PlayerResult> line : report.results().entrySet()) {
                PlayerResult result = line.getValue();
                update(
                        insert,
                        session,
                        report.gameNumber(),
                        report.lobbyName(),
                        report.reporter(),
                        line.getKey(),
                        result.rank(),
                        result.score());
            }
            return true;
        });
    }

    @Override
    public synchronized void close() {
        try {
            database.close();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** The columns of the first row, or none. */
    private List<String> query(String sql, Object... values) {
        return transact(() -> {
            try (PreparedStatement statement = prepare(sql, values);
                    ResultSet row = statement.executeQuery()) {
                List<String> columns = new ArrayList<>();
                int count = row.next() ? row.getMetaData().getColumnCount() : 0;
                for (int i = 1; i <= count; i++) {
                    columns.add(row.getString(i));
                }
                return columns;
            }
        });
    }

    private int update(String sql, Object... values) throws SQLException {
        try (PreparedStatement statement = prepare(sql, values)) {
            return statement.executeUpdate();
        }
    }

    private PreparedStatement prepare(String sql, Object... values) throws SQLException {
        PreparedStatement statement = database.prepareStatement(sql);
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    /**
     * Runs work in a transaction, with explicit SQL. SQLite rolls back by itself after some failures, and the driver's
     * own transaction handling does not recover from that.
     */
    private synchronized <T> T transact(Work<T> work) {
        try (Statement sql = database.createStatement()) {
            sql.execute("BEGIN");
            try {
                T result = work.run();
                sql.execute("COMMIT");
                return result;
            } catch (SQLException | StoreException e) {
                rollBack(sql, e);
                throw e;
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    private static void rollBack(Statement sql, Exception cause) {
        try {
            sql.execute("ROLLBACK");
        } catch (SQLException alreadyRolledBack) {
            cause.addSuppressed(alreadyRolledBack);
        }
    }

    /** Keeps only SQLite's own message, which the driver puts last, in brackets. */
    private static StoreException failure(SQLException e) {
        return new StoreException(String.valueOf(e.getMessage()).replaceFirst(".*\\((.*)\\)$", "$1"), e);
    }
}
