package dgmtap.trace;

import dgmtap.protocol.Protocol;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The source text of a protocol, which a trace keeps in its header so that it opens without the protocol's files.
 *
 * @param name the protocol's name
 * @param sources the text of each file by its name, the main file first
 */
public record Definition(String name, Map<String, String> sources) {
    public Definition {
        sources = Collections.unmodifiableMap(new LinkedHashMap<>(sources));
    }

    /** An optional ability of a protocol: it is made from text. */
    public interface Source {
        Definition definition();
    }

    /** Makes a protocol from a definition. That comes from a stranger, so it must run no code and read no file. */
    public interface Loader {
        /** Throws {@link IllegalArgumentException} with the reason if the definition is wrong. */
        Protocol load(Definition definition);
    }
}
