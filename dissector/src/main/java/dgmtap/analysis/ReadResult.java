package dgmtap.analysis;

import org.jspecify.annotations.Nullable;

/**
 * The outcome of reading a file.
 *
 * @param summary the summary of all that could be read
 * @param damage why the rest could not be read; null if the file is complete, or is only cut short
 */
public record ReadResult(Summary summary, @Nullable String damage) {}
