package dgmtap.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.input.PrivateFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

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
