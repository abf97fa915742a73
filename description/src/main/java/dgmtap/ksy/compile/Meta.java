package dgmtap.ksy.compile;

import dgmtap.ksy.tree.Encodings;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Sanitiser;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The defaults that hold in a type: those of its own {@code meta}, and else those of the types around it.
 *
 * @param encoding the name of the default encoding
 */
record Meta(
        Layout.@Nullable Endian endian,
        boolean littleEndianBits,
        @Nullable Yaml encoding) {
    static final Meta NONE = new Meta(null, false, null);

    private static final Set<String> KEYS = Set.of(
            "id",
            "title",
            "application",
            "file-extension",
            "xref",
            "tags",
            "license",
            "ks-version",
            "ks-debug",
            "ks-opaque-types",
            "ks-zero-copy-substream",
            "imports",
            "encoding",
            "endian",
            "bit-endian");
    private static final Pattern VERSION = Pattern.compile("(0|[1-9]\\d{0,5})\\.(0|[1-9]\\d{0,5})(\\.(0|[1-9]\\d*))?");
    private static final int OLDEST_MINOR = 6;
    private static final int NEWEST_MINOR = 11;

    Meta overriddenBy(Yaml.Mapping meta) {
        meta.allowOnly(KEYS);
        if (meta.has("ks-version")) {
            checkVersion(meta.require("ks-version"));
        }
        Yaml order = meta.get("endian");
        Layout.Endian newEndian = endian;
        if (order instanceof Yaml.Mapping) {
            newEndian = Layout.Endian.CALCULATED;
        } else if (order != null) {
            newEndian = isLittle(order) ? Layout.Endian.LITTLE : Layout.Endian.BIG;
        }
        Yaml newEncoding = meta.get("encoding");
        if (newEncoding != null && Encodings.find(newEncoding.text()) == null) {
            throw unknownEncoding(newEncoding, newEncoding.text());
        }
        return new Meta(
                newEndian,
                meta.has("bit-endian") ? isLittle(meta.require("bit-endian")) : littleEndianBits,
                newEncoding == null ? encoding : newEncoding);
    }

    static boolean isLittle(Yaml order) {
        if (!order.text().equals("le") && !order.text().equals("be")) {
            throw order.error(Sanitiser.quote(order.text()) + " is no endianness", "write le or be");
        }
        return order.text().equals("le");
    }

    static DescriptionException unknownEncoding(Yaml at, String name) {
        return at.error(
                "the encoding " + Sanitiser.quote(name) + " is unknown",
                "use a name such as ASCII, UTF-8, UTF-16LE or ISO-8859-1");
    }

    private static void checkVersion(Yaml source) {
        Matcher version = VERSION.matcher(source.text());
        if (!version.matches()) {
            throw source.error(Sanitiser.quote(source.text()) + " is no version", "write it like '0.10'");
        }
        if (source instanceof Yaml.Scalar scalar
                && scalar.plain()
                && scalar.value().equals("0.10")) {
            throw source.error("YAML reads 0.10 as the number 0.1", "write '0.10', in quotes");
        }
        int minor = Integer.parseInt(version.group(2));
        if (!version.group(1).equals("0") || minor < OLDEST_MINOR || minor > NEWEST_MINOR) {
            throw source.error(
                    "version " + source.text() + " of the language is not supported",
                    "give one from '0." + OLDEST_MINOR + "' to '0." + NEWEST_MINOR + "', or leave ks-version out");
        }
    }
}
