package dgmtap.protocol;

import dgmtap.field.Field;
import java.util.List;

/** What a message says. It is worked out on demand, so a run that only counts pays nothing for it. */
public interface Content {
    List<Field> fields();

    /** One line, safe for a terminal. */
    String summary();
}
