package dgmtap.cli.files;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Counts the bytes that are read from one stream towards the progress of the whole input, and stops on request. */
final class ProgressStream extends FilterInputStream {
    private final ReadProgress progress;
    private final ReadControl control;

    ProgressStream(InputStream in, ReadProgress progress, ReadControl control) {
        super(in);
        this.progress = progress;
        this.control = control;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        control.requireNotStopped();
        int count = super.read(buffer, offset, length);
        progress.add(Math.max(0, count));
        return count;
    }

    /** Always 0, because asking a named pipe fails on some JDKs, and no caller needs the number. */
    @Override
    public int available() {
        return 0;
    }
}
