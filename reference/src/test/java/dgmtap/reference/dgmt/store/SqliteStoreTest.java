package dgmtap.reference.dgmt.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Secrets;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteStoreTest {
    private static final Secrets ALICE = new Secrets("alice", "Alice'); --é", "a@b", "Tetris#2011");

    @TempDir
    Path folder;

    @Test
    void keepsAccountsResultsAndTheKeyButNoPassword() throws Exception {
        Path file = folder.resolve("a b?c#.db");
        String key;
        try (SqliteStore store = SqliteStore.open(file)) {
            key = store.serverKey().toPem();
            assertThat(store.register(ALICE)).isTrue();
            store.record(new Store.GameReport(-1, 1, "den", "alice", Map.of("bob", new PlayerResult(1, 2, 30))));
        }

        try (SqliteStore store = SqliteStore.open(file)) {
            assertThat(store.serverKey().toPem()).isEqualTo(key);
            assertThat(store.register(ALICE)).isFalse();
            assertThat(store.authenticate("alice", ALICE.password()).displayName())
                    .isEqualTo(ALICE.displayName());
            assertThat(store.authenticate("alice", "guess").answer()).isEqualTo(Answers.Authentication.BAD_PASSWORD);
            assertThat(store.authenticate("bob", "guess").answer()).isEqualTo(Answers.Authentication.UNKNOWN_USERNAME);
        }
        assertThat(sql(file, "SELECT session_id || player || rank || score FROM results"))
                .isEqualTo("0xffffffffffffffffbob230");
        assertThat(file)
                .content(StandardCharsets.ISO_8859_1)
                .contains("$argon2id$v=19$")
                .doesNotContain(ALICE.password());
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"), "no POSIX permissions here");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void aDatabaseOfVersion1StillOpensWhole() throws Exception {
        Path file = folder.resolve("old.db");
        Files.copy(SqliteStoreTest.class.getResourceAsStream("version-1.db"), file);

        try (SqliteStore store = SqliteStore.open(file)) {
            assertThat(store.authenticate("alice", "Dgmtap#1379"))
                    .isEqualTo(new Store.Authentication(Answers.Authentication.SUCCESS, "alice"));
            assertThat(store.serverKey().toPem()).isEqualTo(sql(file, "SELECT pem FROM server_key"));
        }
        assertThat(sql(file, "SELECT count(*) FROM results")).isEqualTo("4");
    }

    @Test
    void aFileThatIsNotOursOrIsNewerIsRefusedAndLeftAlone() throws Exception {
        Path text = Files.writeString(folder.resolve("notes.txt"), "not a database at all, but someone's notes");
        Path foreign = folder.resolve("foreign.db");
        sql(foreign, "CREATE TABLE theirs (x)");
        Path newer = folder.resolve("newer.db");
        SqliteStore.open(newer).close();
        sql(newer, "PRAGMA user_version = 99");

        for (var each : Map.of(text, "not a database", foreign, "another program's", newer, "version 99")
                .entrySet()) {
            byte[] before = Files.readAllBytes(each.getKey());
            assertThatThrownBy(() -> SqliteStore.open(each.getKey())).hasMessageContaining(each.getValue());
            assertThat(each.getKey()).hasBinaryContent(before);
        }
    }

    private static String sql(Path file, String statement) throws SQLException {
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
                Statement sql = database.createStatement()) {
            ResultSet row = sql.execute(statement) ? sql.getResultSet() : null;
            return row != null && row.next() ? row.getString(1) : "";
        }
    }
}
