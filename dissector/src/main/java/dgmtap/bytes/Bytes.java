package dgmtap.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable byte string. Slices share their array. Numbers are read big-endian. */
public final class Bytes implements Comparable<Bytes> {
    public static final Bytes EMPTY = wrap(new byte[0]);

    /** Looking one up takes longer than hashing a frame. */
    private static final ThreadLocal<MessageDigest> SHA_1 = ThreadLocal.withInitial(() -> newDigest("SHA-1"));

    private final byte[] array;
    private final int offset;
    private final int size;

    private Bytes(byte[] array, int offset, int size) {
        this.array = array;
        this.offset = offset;
        this.size = size;
    }

    /** Takes the array over: the caller must not change the bytes afterwards. */
    public static Bytes wrap(byte[] array) {
        return new Bytes(array, 0, array.length);
    }

    public static Bytes fromHex(String hex) {
        return wrap(HexFormat.of().parseHex(hex));
    }

    public static Bytes utf8(String text) {
        return wrap(text.getBytes(UTF_8));
    }

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public int u8(int index) {
        return array[offset + Objects.checkIndex(index, size)] & 0xFF;
    }

    public int u16(int index) {
        return u8(index) << 8 | u8(index + 1);
    }

    public long u32(int index) {
        return (long) u16(index) << 16 | u16(index + 2);
    }

    public long i64(int index) {
        return u32(index) << 32 | u32(index + 4);
    }

    public BigInteger unsigned() {
        return new BigInteger(1, array, offset, size);
    }

    public Bytes slice(int start, int end) {
        Objects.checkFromToIndex(start, end, size);
        return end - start == size ? this : new Bytes(array, offset + start, end - start);
    }

    public Bytes slice(ByteRange range) {
        return slice(range.start(), range.end());
    }

    public Bytes from(int start) {
        return slice(start, size);
    }

    /** The first {@code byteCount} bytes, or all of them if there are fewer. */
    public Bytes first(int byteCount) {
        return slice(0, Math.min(byteCount, size));
    }

    public Bytes concat(Bytes tail) {
        byte[] joined = new byte[size + tail.size];
        copyTo(joined, 0);
        tail.copyTo(joined, size);
        return wrap(joined);
    }

    public Bytes reversed() {
        byte[] reversed = new byte[size];
        for (int i = 0; i < size; i++) {
            reversed[i] = array[offset + size - 1 - i];
        }
        return wrap(reversed);
    }

    /** With other bytes, of any number, in place of a range. */
    public Bytes replacing(ByteRange range, Bytes replacement) {
        return first(range.start()).concat(replacement).concat(from(range.end()));
    }

    /** With the lowest bit of one byte inverted. */
    public Bytes withBitFlipped(int index) {
        byte[] changed = toArray();
        changed[index] ^= 1;
        return wrap(changed);
    }

    public boolean startsWith(Bytes prefix) {
        return size >= prefix.size
                && Arrays.equals(
                        array, offset, offset + prefix.size, prefix.array, prefix.offset, prefix.offset + prefix.size);
    }

    /** Where {@code needle} first stands at or after {@code start}, or -1. */
    public int indexOf(Bytes needle, int start) {
        for (int i = start; i <= size - needle.size; i++) {
            if (from(i).startsWith(needle)) {
                return i;
            }
        }
        return -1;
    }

    public boolean isAllZero() {
        for (int i = 0; i < size; i++) {
            if (array[offset + i] != 0) {
                return false;
            }
        }
        return true;
    }

    /** The digest under a JDK algorithm name, such as {@code SHA-1}. */
    public Bytes digest(String algorithm) {
        return digest(newDigest(algorithm));
    }

    private Bytes digest(MessageDigest digest) {
        digest.update(array, offset, size);
        return wrap(digest.digest());
    }

    public Bytes sha1() {
        return digest(SHA_1.get());
    }

    private static MessageDigest newDigest(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalArgumentException("this JDK has no " + algorithm, e);
        }
    }

    public void copyTo(byte[] target, int targetOffset) {
        System.arraycopy(array, offset, target, targetOffset, size);
    }

    public byte[] toArray() {
        return Arrays.copyOfRange(array, offset, offset + size);
    }

    /** The same bytes, without keeping a larger array alive. */
    public Bytes compact() {
        return size == array.length ? this : wrap(toArray());
    }

    public ByteBuffer asBuffer() {
        return ByteBuffer.wrap(array, offset, size).slice().asReadOnlyBuffer();
    }

    /** The bytes as UTF-8, with U+FFFD for those that are not. */
    public String text() {
        return new String(array, offset, size, UTF_8);
    }

    public String latin1() {
        return new String(array, offset, size, StandardCharsets.ISO_8859_1);
    }

    public String hex() {
        return HexFormat.of().formatHex(array, offset, offset + size);
    }

    /** Orders by unsigned bytes, as a dictionary does. A hash table uses this to stay fast when hashes collide. */
    @Override
    public int compareTo(Bytes other) {
        return Arrays.compareUnsigned(
                array, offset, offset + size, other.array, other.offset, other.offset + other.size);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes that && size == that.size && startsWith(that);
    }

    @Override
    public int hashCode() {
        int hash = 1;
        for (int i = 0; i < size; i++) {
            // A small factor such as 31 would make neighbouring addresses collide.
            hash = 0x0100_0193 * hash + array[offset + i];
        }
        return hash;
    }

    @Override
    public String toString() {
        return hex();
    }
}
