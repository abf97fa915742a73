package dgmtap.lua;

import dgmtap.ksy.tree.Encodings;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Location;
import dgmtap.text.Sanitiser;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Gives the Lua function that decodes a text encoding. */
final class Decoders {
    private static final Map<String, String> IN_RUNTIME = Map.of(
            "UTF-8", "text.utf8", "US-ASCII", "text.ascii", "UTF-16BE", "text.utf16be", "UTF-16LE", "text.utf16le");

    private final List<Charset> singleByte = new ArrayList<>();

    String of(String encoding, Location location) {
        Charset charset = Encodings.find(encoding);
        String known = charset == null ? null : IN_RUNTIME.get(charset.name());
        if (known != null) {
            return known;
        } else if (charset == null
                || !charset.canEncode()
                || charset.newEncoder().maxBytesPerChar() > 1) {
            throw new DescriptionException(
                    location,
                    "the encoding " + Sanitiser.quote(encoding) + " cannot be translated to Lua",
                    "use UTF-8, UTF-16BE, UTF-16LE or an encoding with one byte for a character, or read plain bytes");
        } else if (!singleByte.contains(charset)) {
            singleByte.add(charset);
        }
        return "decoders[" + (singleByte.indexOf(charset) + 1) + "]";
    }

    /** Returns the Lua table {@code decoders}. */
    String table() {
        byte[] allBytes = new byte[1 << Byte.SIZE];
        for (int i = 0; i < allBytes.length; i++) {
            allBytes[i] = (byte) i;
        }
        return Lua.list(singleByte.stream()
                .map(charset -> "text.single_byte(" + Lua.string(new String(allBytes, charset)) + ")"));
    }
}
