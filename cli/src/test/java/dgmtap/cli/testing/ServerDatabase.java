package dgmtap.cli.testing;

import dgmtap.reference.dgmt.store.SqliteStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Databases for the reference server that have their key already, since a fresh JVM takes seconds to make one. */
public final class ServerDatabase {
    private static byte[] template;

    private ServerDatabase() {}

    /** Writes a database without accounts into the folder, and returns its path. */
    public static synchronized Path createIn(Path folder) throws IOException {
        Path file = folder.resolve("server.db");
        if (template == null) {
            try (SqliteStore store = SqliteStore.open(file)) {
                store.serverKey();
            }
            template = Files.readAllBytes(file);
        }
        return Files.write(file, template);
    }
}
