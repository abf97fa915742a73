package dgmtap.trace;

import com.google.gson.stream.JsonWriter;
import dgmtap.protocol.Protocol;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads and writes the {@code definitions} of a trace's header: one object for each source file. */
final class DefinitionJson {
    private static final int MAX_FILES = 256;
    private static final int MAX_CHARACTERS = 2 << 20;

    record SourceFile(String protocol, String name, String text) {
        int characterCount() {
            return protocol.length() + name.length() + text.length();
        }
    }

    private DefinitionJson() {}

    /** Writes the definitions that fit within the limits, so that the trace can always be read. */
    static void write(JsonWriter json, List<Protocol> protocols) throws IOException {
        List<SourceFile> files = new ArrayList<>();
        for (Protocol protocol : protocols) {
            if (protocol instanceof Definition.Source source) {
                Definition definition = source.definition();
                List<SourceFile> more = new ArrayList<>(files);
                definition.sources().forEach((name, text) -> more.add(new SourceFile(definition.name(), name, text)));
                files = isWithinLimits(more) ? more : files;
            }
        }
        if (!files.isEmpty()) {
            json.name("definitions").beginArray();
            for (SourceFile file : files) {
                json.beginObject().name("protocol").value(file.protocol);
                json.name("file").value(file.name).name("text").value(file.text).endObject();
            }
            json.endArray();
        }
    }

    static SourceFile readFile(JsonObjectReader members) {
        return new SourceFile(members.text("protocol"), members.text("file"), members.text("text"));
    }

    /** Returns none if the header's are invalid or too large. The trace still opens with the protocols' own files. */
    static List<Definition> read(TraceRecord header) {
        List<SourceFile> files = header.sources().valid();
        if (header.sources().problem() != null || !isWithinLimits(files)) {
            return List.of();
        }
        Map<String, Map<String, String>> byProtocol = new LinkedHashMap<>();
        for (SourceFile file : files) {
            byProtocol
                    .computeIfAbsent(file.protocol, any -> new LinkedHashMap<>())
                    .put(file.name, file.text);
        }
        return byProtocol.entrySet().stream()
                .map(each -> new Definition(each.getKey(), each.getValue()))
                .toList();
    }

    private static boolean isWithinLimits(List<SourceFile> files) {
        return files.size() <= MAX_FILES
                && files.stream().mapToLong(SourceFile::characterCount).sum() <= MAX_CHARACTERS;
    }
}
