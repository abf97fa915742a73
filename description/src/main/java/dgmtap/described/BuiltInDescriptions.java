package dgmtap.described;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** Loads the descriptions of the protocols that dgmtap itself decodes in Java. They are for Wireshark. */
public final class BuiltInDescriptions {
    private static final Map<String, List<String>> IDS_BY_NAME = Map.of(
            "dgmt", List.of("dgmt", "dgmtp2p"),
            "dgmtp2p", List.of("dgmtp2p"),
            "dominate", List.of("dominate"),
            "rtype", List.of("rtype"));

    private BuiltInDescriptions() {}

    /** Returns the descriptions that a protocol's name stands for, or none if it is not built in. */
    public static List<DescribedProtocol> named(String name) {
        return IDS_BY_NAME.getOrDefault(name, List.of()).stream()
                .map(id -> load(id + ".ksy"))
                .toList();
    }

    private static DescribedProtocol load(String fileName) {
        try (InputStream in = requireNonNull(BuiltInDescriptions.class.getResourceAsStream("builtin/" + fileName))) {
            return Descriptions.load(fileName, Map.of(fileName, new String(in.readAllBytes(), StandardCharsets.UTF_8)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
