package dgmtap.described;

import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.trace.Definition;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Loads descriptions as protocols: from a file, from those that dgmtap ships, or from a trace. */
public final class Descriptions {
    private Descriptions() {}

    /** Loads a {@code .ksy} file and its imports. Throws {@link DescriptionException} if it is wrong or unreadable. */
    public static DescribedProtocol load(Path file) {
        return new DescribedProtocol(CompiledDescription.load(file, List.of()));
    }

    public static DescribedProtocol load(ShippedDescription shipped) {
        return load(shipped.fileName(), Map.of(shipped.fileName(), shipped.text()));
    }

    /** Loads the description that a trace holds, as a {@link Definition.Loader}. It reads no file. */
    public static DescribedProtocol load(Definition definition) {
        if (definition.sources().isEmpty()) {
            throw new IllegalArgumentException("it has no text");
        }
        try {
            return load(definition.sources().keySet().iterator().next(), definition.sources());
        } catch (DescriptionException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    static DescribedProtocol load(String mainName, Map<String, String> texts) {
        return new DescribedProtocol(CompiledDescription.load(mainName, texts));
    }
}
