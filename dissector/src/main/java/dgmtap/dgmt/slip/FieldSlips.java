package dgmtap.dgmt.slip;

import static dgmtap.dgmt.slip.FieldSlip.Kind.DISTINCTIVE;
import static dgmtap.dgmt.slip.FieldSlip.Kind.EXCHANGE;
import static dgmtap.dgmt.slip.FieldSlip.Kind.LIKELY;
import static dgmtap.dgmt.slip.FieldSlip.Kind.UNLIKELY;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.slip.EditedFrame.Edit;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The table of typical slips in the fields of a message. Each is tried on any message that has such a field. */
final class FieldSlips {
    private static final List<FieldSlip> TABLE = new ArrayList<>();

    // Of two slips that give the same corrected frame, the earlier one is named.
    static {
        addTextSlips();
        addSizeSlips();
        addSlipsOfOneField();
        addRoundHashSlips();
        addTypeSlips();
        addOrderSlips();
        addUncertainSlips();
    }

    private FieldSlips() {}

    static List<FieldSlip> of(FieldSlip.Kind kind) {
        return TABLE.stream().filter(slip -> slip.kind() == kind).toList();
    }

    private static void addTypeSlips() {
        Predicate<Site> type = named("type");
        add(
                DISTINCTIVE,
                "the type is the specification's number taken as decimal, but it is hexadecimal; write it with 0x",
                type,
                site -> site.write(Long.parseLong(Long.toString(site.value()), 16)));
        add(
                DISTINCTIVE,
                "it has the type of the request; the type of a server's message is 0x80 higher",
                type,
                site -> site.write(site.value() | 0x80));
        for (int width : List.of(2, 4)) {
            String explanation = "the type has " + width + " bytes; send it as 1 byte";
            add(DISTINCTIVE, explanation, type, site -> site.write(site.number(site.start(), width), width));
            add(DISTINCTIVE, explanation, type, site -> site.write(Corrections.littleEndian(site, width), width));
        }
    }

    private static void addTextSlips() {
        add(
                DISTINCTIVE,
                "a NUL follows %m, and the size does not count it; send no terminator",
                Site::isTextSize,
                site -> site.number(site.end() + site.value(), 1) == 0 && site.value() >= 0
                        ? Edit.delete(site.end() + (int) site.value(), 1)
                        : null);
        add(
                DISTINCTIVE,
                "a NUL follows %m in place of a size; send the size first, and no terminator",
                Site::isTextSize,
                Corrections::terminatedText);
        String characters = "%s counts characters; count the bytes of the UTF-8";
        add(DISTINCTIVE, characters, Site::isTextSize, site -> Corrections.characterCount(site, false));
        add(DISTINCTIVE, characters, Site::isTextSize, site -> Corrections.characterCount(site, true));
        add(
                DISTINCTIVE,
                "the text is UTF-16, and %s counts its characters; send UTF-8, and count its bytes",
                Site::isTextSize,
                Corrections::wideText);
        add(
                DISTINCTIVE,
                "%s has 2 bytes, as Java's writeUTF gives; send it as 1 byte",
                site -> site.isTextSize() && site.width() == 1,
                site -> site.write(site.number(site.start(), 2), 2));
    }

    private static void addSizeSlips() {
        Predicate<Site> wide = site -> site.isSize() && site.width() == 2;
        add(
                DISTINCTIVE,
                "%s is little-endian; send sizes big-endian",
                wide,
                site -> site.write(Corrections.littleEndian(site, 2)));
        add(
                DISTINCTIVE,
                "the low byte of %s was sign-extended into the high one; mask each byte with 0xFF",
                wide,
                site -> site.value() >= 0xFF80 ? site.write(site.value() & 0xFF) : null);
        add(
                DISTINCTIVE,
                "%s has 1 byte; send it as 2 bytes",
                wide,
                site -> site.write(site.number(site.start(), 1), 1));
        for (int width : List.of(2, 4)) {
            Predicate<Site> narrower = site -> site.isSize() && site.width() < width;
            String explanation = "%s has " + width + " bytes; send it in the width that the specification gives";
            add(DISTINCTIVE, explanation, narrower, site -> site.write(site.number(site.start(), width), width));
            add(
                    DISTINCTIVE,
                    "%s has " + width + " bytes, little-endian; send it big-endian, in the specification's width",
                    narrower,
                    site -> site.write(Corrections.littleEndian(site, width), width));
        }
        Predicate<Site> byteCount = site -> site.isSize() && !site.isCount();
        add(
                DISTINCTIVE,
                "%s counts bits; count bytes",
                byteCount.and(site -> !site.isTextSize()),
                site -> site.value() > 0 ? site.write((site.value() + 7) / 8) : null);
        add(
                DISTINCTIVE,
                "%s is missing; send it before the bytes that it measures",
                byteCount,
                // Bytes that begin with a zero are more likely a size after all.
                site -> site.number(site.start(), 1) > 0
                        ? site.write(site.frame().size() - site.start(), 0)
                        : null);
        add(DISTINCTIVE, "%s counts bytes; count the elements", Site::isCount, Corrections::elementCount);
    }

    private static void addSlipsOfOneField() {
        add(
                DISTINCTIVE,
                "the version is sent as text; send its four numbers as one byte each",
                named("protocol_version"),
                site -> Corrections.dottedText(site, true));
        add(
                DISTINCTIVE,
                "the address is sent as text; send its four numbers as one byte each",
                named("ip_address"),
                site -> Corrections.dottedText(site, false));
        add(
                DISTINCTIVE,
                "it has a password size although has_password is 0; leave those 2 bytes out",
                named("has_password"),
                site -> site.number(site.start(), 3) == 0 ? Edit.delete(site.end(), 2) : null);
        add(
                DISTINCTIVE,
                "its moves begin with a time stamp, as in 1.1; leave those 4 bytes out",
                named("piece_number"),
                site -> Edit.delete(site.start(), 4));
        add(
                DISTINCTIVE,
                "the pieces are sent as letters; send the numbers 0 to 6 for I, J, L, O, S, T and Z",
                named("piece"),
                site -> site.write("IJLOSTZ".indexOf(Character.toUpperCase((int) site.value()))));
        add(
                DISTINCTIVE,
                "%s is sent as an ASCII digit; send the number itself",
                named("piece").or(named("answer")).or(named("status")),
                site -> site.value() <= '9' ? site.write(site.value() - '0') : null);
    }

    private static void addRoundHashSlips() {
        int size = RoundHash.BYTE_COUNT;
        Predicate<Site> hash = named("hash");
        add(
                DISTINCTIVE,
                "each hash is sent as 40 characters of hexadecimal text; send its 20 bytes as they are",
                hash,
                site -> decodeText(site, 2 * size, "\\p{XDigit}+", Bytes::fromHex));
        add(
                DISTINCTIVE,
                "each hash is sent as 28 characters of Base64; send its 20 bytes as they are",
                hash,
                site -> decodeText(
                        site,
                        28,
                        "[\\p{Alnum}+/]+\\p{Alnum}=",
                        text -> Bytes.wrap(Base64.getDecoder().decode(text))));
        add(
                DISTINCTIVE,
                "each hash has 32 bytes, as SHA-256 gives; send the 20 bytes of the SHA-1",
                hash,
                site -> Edit.delete(site.start() + size, 32 - size));
        add(
                DISTINCTIVE,
                "each hash has 16 bytes, as MD5 gives; send the 20 bytes of the SHA-1",
                hash,
                site -> Edit.replace(site.start(), site.start(), Bytes.wrap(new byte[size - 16])));
    }

    /** Returns the edit that decodes so many characters at a site, or null if they do not match the pattern. */
    private static @Nullable Edit decodeText(Site site, int length, String pattern, Function<String, Bytes> decode) {
        int end = site.start() + length;
        String text = end > site.frame().size()
                ? ""
                : site.frame().slice(site.start(), end).latin1();
        return text.matches(pattern) ? Edit.replace(site.start(), end, decode.apply(text)) : null;
    }

    private static void addOrderSlips() {
        add(
                DISTINCTIVE,
                "the signature comes first, as in 1.1; send it after the signed fields",
                named("type"),
                site -> Edit.exchange(
                        site.frame(),
                        site.end(),
                        site.end() + 2 + (int) site.number(site.end(), 2),
                        site.frame().size()));
        String explanation = "%n comes before %s; send them the other way round";
        Predicate<Site> movable = site -> site.isFixed() || (site.isSize() && !site.isCount());
        for (int width : List.of(1, 2, 4, 8)) {
            add(EXCHANGE, explanation, movable, site -> Corrections.exchange(site, width));
        }
        for (int width : List.of(1, 2)) {
            add(
                    EXCHANGE,
                    explanation,
                    movable,
                    site -> Corrections.exchange(site, width + (int) site.number(site.start(), width)));
        }
    }

    private static void addUncertainSlips() {
        add(LIKELY, "%s is missing", site -> site.isFixed() || site.isSize(), site -> site.write(0, 0));
        add(LIKELY, "%s is one too large", Site::isSize, site -> site.write(site.value() - 1));
        add(LIKELY, "%s is one too small", Site::isSize, site -> site.write(site.value() + 1));
        add(
                LIKELY,
                "%s counts its own 2 bytes",
                site -> site.isSize() && site.width() == 2,
                site -> site.write(site.value() - 2));
        for (int width : List.of(1, 2, 4, 8)) {
            String bytes = Words.count(width, "byte");
            add(
                    LIKELY,
                    "%s has " + bytes + ", which is too many",
                    site -> site.isFixed() && site.width() < width,
                    site -> site.write(site.number(site.start(), width), width));
            add(
                    LIKELY,
                    "%s has " + bytes + ", which is too few",
                    site -> site.isFixed() && site.width() == 2 * width,
                    site -> site.write(0, width));
            add(
                    UNLIKELY,
                    "there is an extra field of " + bytes + " before %s",
                    site -> site.isFixed() || site.isSize(),
                    site -> Edit.delete(site.start(), width));
        }
        add(
                UNLIKELY,
                "the type byte is missing",
                named("type"),
                site -> site.frame().size() > site.start() + 1
                        ? Edit.replace(site.start(), site.start(), Bytes.wrap(new byte[1]))
                        : null);
    }

    private static Predicate<Site> named(String name) {
        return site -> site.name().equals(name);
    }

    private static void add(
            FieldSlip.Kind kind,
            String explanation,
            Predicate<Site> appliesTo,
            Function<Site, @Nullable Edit> correction) {
        TABLE.add(new FieldSlip(kind, explanation, appliesTo, correction));
    }
}
