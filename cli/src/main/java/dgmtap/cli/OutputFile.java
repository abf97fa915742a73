package dgmtap.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.input.PrivateFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Creates the files that commands write. */
final class OutputFile {
    private OutputFile() {}

    /** A file that is to hold secrets is readable by its owner only, from before its first byte. */
    static OutputStream create(Path file, boolean holdsSecrets) {
        try {
            if (holdsSecrets) {
                PrivateFiles.createOrRestrict(file);
            }
            return Files.newOutputStream(file);
        } catch (IOException e) {
            throw Failure.cannot("write", file, e);
        }
    }

    static void writeKey(Path file, ServerKey key) {
        try (OutputStream out = create(file, true)) {
            out.write(key.toPem().getBytes(UTF_8));
        } catch (IOException e) {
            throw Failure.cannot("write", file, e);
        }
    }

    /** Two names for a new file show as one only once it exists, so callers ask again after they have created it. */
    static void refuseKeyIn(@Nullable Path keyFile, String option, @Nullable Path file) {
        if (keyFile == null || file == null) {
            return;
        }
        try {
            if (file.equals(keyFile)
                    || (Files.exists(file) && Files.exists(keyFile) && Files.isSameFile(file, keyFile))) {
                throw new Failure("cannot write " + keyFile + ": " + option + " and --export-key name the same file");
            }
        } catch (IOException e) {
            throw Failure.cannot("write", keyFile, e);
        }
    }

    static void refuseIfSame(Path output, Path input) {
        try {
            // The shell may have opened standard input from the very same file.
            Path source = input.toString().equals("-") ? Path.of("/dev/stdin") : input;
            if (Files.isRegularFile(output) && Files.exists(source) && Files.isSameFile(output, source)) {
                throw new Failure("cannot write " + output + ": this command uses that file already");
            }
        } catch (IOException e) {
            throw Failure.cannot("write", output, e);
        }
    }
}
