package dgmtap.cli.listing;

import dgmtap.filter.OutputField.Occurrence;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the values of chosen fields into text. The text is complete, and safe to print on a terminal. */
interface RowFormat {
    /** Returns what comes before the first row. */
    String opening();

    /**
     * Returns one row.
     *
     * @param cells the occurrences of each field
     * @param message null in the row of a finding that no message carries
     */
    String row(List<List<Occurrence>> cells, Moment moment, @Nullable Message message);

    /** Returns what comes after the last row. */
    default String closing() {
        return "";
    }
}
