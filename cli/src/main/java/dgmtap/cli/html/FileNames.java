package dgmtap.cli.html;

import dgmtap.stream.Moment;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Names files without their folders, which would tell the reader about the sender's machine. */
final class FileNames {
    private static final int MAX_FILES = 1000;
    /** The folders of an absolute path in a sentence. */
    private static final Pattern FOLDERS = Pattern.compile("(?<![^\\s(=])(?:[A-Za-z]:\\\\|/)\\S*[/\\\\]");

    private final Map<String, String> byPath = new HashMap<>();
    private final Map<String, Integer> uses = new HashMap<>();

    /** Returns the last part of a path. Files with the same name are numbered: {@code game.pcap (2)}. */
    String of(String path) {
        String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
        if (!byPath.containsKey(path) && byPath.size() < MAX_FILES) {
            int use = uses.merge(name, 1, Integer::sum);
            byPath.put(path, use == 1 ? name : name + " (" + use + ")");
        }
        return byPath.getOrDefault(path, name);
    }

    /** Returns {@code packet 12}, or with several files {@code packet 12 of b.pcap}. */
    String packet(Moment moment) {
        String file = moment.file();
        return new Moment(moment.nanos(), moment.packet(), file == null ? null : of(file), moment.position())
                .packetName();
    }

    /** Replaces the paths of all files that have been named so far, in a sentence. */
    String shorten(String text) {
        List<String> longestFirst = byPath.keySet().stream()
                .filter(text::contains)
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
        String result = text;
        for (String path : longestFirst) {
            result = result.replace(path, of(path));
        }
        return result;
    }

    /** Removes the folders of any absolute path, such as a key's, from a sentence that is not about a message. */
    static String withoutFolders(String text) {
        return FOLDERS.matcher(text).replaceAll("");
    }
}
