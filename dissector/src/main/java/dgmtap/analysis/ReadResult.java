package dgmtap.analysis;

import org.jspecify.annotations.Nullable;

/**
 * What came of reading a file.
 *
 * @param summary of all that could be read
 * @param damage why the rest could not be read; null if the file is whole, or only cut short
 */
public record ReadResult(Summary summary, @Nullable String damage) {}
