package dgmtap.ksy.compile;

import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Sanitiser;
import java.util.regex.Pattern;

/** Checks the names that a description defines. */
final class Names {
    private static final Pattern ID = Pattern.compile("[a-z][a-z0-9_]*");
    private static final int MAX_LENGTH = 200;

    private Names() {}

    static String of(Yaml source) {
        String id = source.text();
        if (id.length() > MAX_LENGTH || !ID.matcher(id).matches()) {
            throw source.error(
                    Sanitiser.quote(id) + " is not a valid name",
                    "use up to " + MAX_LENGTH + " of a-z, 0-9 and _, and start with a letter");
        }
        return id;
    }
}
