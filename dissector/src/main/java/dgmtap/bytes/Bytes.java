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

/**
 * An immutable byte string, safe to share between threads. Numbers are read big-endian.
 *
 * <p>A slice shares the array of its source, so call {@link #compact} before keeping a small slice for long. Methods
 * that take an index throw {@link IndexOutOfBoundsException} if it reaches outside the string.
 */
public final class Bytes implements Comparable<Bytes> {
    /** The string of no bytes. */
    public static final Bytes EMPTY = wrap(new byte[0]);

    /** Cached for each thread, because looking up the algorithm takes longer than hashing a frame. */
    private static final ThreadLocal<MessageDigest> SHA_1 = ThreadLocal.withInitial(() -> newDigest("SHA-1"));

    private final byte[] array;
    private final int offset;
    private final int size;

    private Bytes(byte[] array, int offset, int size) {
        this.array = array;
        this.offset = offset;
        this.size = size;
    }

    /** Wraps the array without copying it. The caller must not change the array afterwards. */
    public static Bytes wrap(byte[] array) {
        return new Bytes(array, 0, array.length);
    }

    /**
     * Parses two hex digits for each byte, without separators.
     *
     * @throws IllegalArgumentException if the text has any other form
     */
    public static Bytes fromHex(String hex) {
        return wrap(HexFormat.of().parseHex(hex));
    }

    /** Returns the text encoded as UTF-8. */
    public static Bytes utf8(String text) {
        return wrap(text.getBytes(UTF_8));
    }

    /** Returns the number of bytes. */
    public int size() {
        return size;
    }

    /** Whether there are no bytes. */
    public boolean isEmpty() {
        return size == 0;
    }

    /** Returns the byte at {@code index}, from 0 to 255. */
    public int u8(int index) {
        return array[offset + Objects.checkIndex(index, size)] & 0xFF;
    }

    /** Returns the unsigned 16-bit number that starts at {@code index}. */
    public int u16(int index) {
        return u8(index) << 8 | u8(index + 1);
    }

    /** Returns the unsigned 32-bit number that starts at {@code index}. */
    public long u32(int index) {
        return (long) u16(index) << 16 | u16(index + 2);
    }

    /** Returns the signed 64-bit number that starts at {@code index}. */
    public long i64(int index) {
        return u32(index) << 32 | u32(index + 4);
    }

    /** Returns the whole string as one unsigned number. */
    public BigInteger unsigned() {
        return new BigInteger(1, array, offset, size);
    }

    /** Returns the bytes from {@code start} up to, but not including, {@code end}. */
    public Bytes slice(int start, int end) {
        Objects.checkFromToIndex(start, end, size);
        return end - start == size ? this : new Bytes(array, offset + start, end - start);
    }

    /** Returns the bytes in the range. */
    public Bytes slice(ByteRange range) {
        return slice(range.start(), range.end());
    }

    /** Returns the bytes from {@code start} to the end. */
    public Bytes from(int start) {
        return slice(start, size);
    }

    /** Returns the first {@code byteCount} bytes, or all of them if there are fewer. */
    public Bytes first(int byteCount) {
        return slice(0, Math.min(byteCount, size));
    }

    /** Returns these bytes followed by {@code tail}. */
    public Bytes concat(Bytes tail) {
        byte[] joined = new byte[size + tail.size];
        copyTo(joined, 0);
        tail.copyTo(joined, size);
        return wrap(joined);
    }

    /** Returns the bytes in reverse order. */
    public Bytes reversed() {
        byte[] reversed = new byte[size];
        for (int i = 0; i < size; i++) {
            reversed[i] = array[offset + size - 1 - i];
        }
        return wrap(reversed);
    }

    /** Returns a copy in which the range is replaced. The replacement may have any size. */
    public Bytes replacing(ByteRange range, Bytes replacement) {
        return first(range.start()).concat(replacement).concat(from(range.end()));
    }

    /** Returns a copy in which the lowest bit of the byte at {@code index} is inverted. */
    public Bytes withBitFlipped(int index) {
        byte[] changed = toArray();
        changed[index] ^= 1;
        return wrap(changed);
    }

    /** Whether the first bytes equal {@code prefix}. */
    public boolean startsWith(Bytes prefix) {
        return size >= prefix.size
                && Arrays.equals(
                        array, offset, offset + prefix.size, prefix.array, prefix.offset, prefix.offset + prefix.size);
    }

    /** Returns the first offset of {@code needle} at or after {@code start}, or -1 if there is none. */
    public int indexOf(Bytes needle, int start) {
        for (int i = start; i <= size - needle.size; i++) {
            if (from(i).startsWith(needle)) {
                return i;
            }
        }
        return -1;
    }

    /** Whether every byte is 0. That is true of the empty string. */
    public boolean isAllZero() {
        for (int i = 0; i < size; i++) {
            if (array[offset + i] != 0) {
                return false;
            }
        }
        return true;
    }

    /**
     * Returns the digest of the bytes.
     *
     * @param algorithm a JDK algorithm name, such as {@code SHA-256}
     * @throws IllegalArgumentException if this JDK lacks the algorithm
     */
    public Bytes digest(String algorithm) {
        return digest(newDigest(algorithm));
    }

    private Bytes digest(MessageDigest digest) {
        digest.update(array, offset, size);
        return wrap(digest.digest());
    }

    /** Returns the SHA-1 digest, faster than {@link #digest(String)} does. */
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

    /** Copies all bytes into {@code target}, starting at {@code targetOffset}. */
    public void copyTo(byte[] target, int targetOffset) {
        System.arraycopy(array, offset, target, targetOffset, size);
    }

    /** Returns the bytes in a new array. */
    public byte[] toArray() {
        return Arrays.copyOfRange(array, offset, offset + size);
    }

    /** Returns the same bytes in an array of their own, so that a larger shared array can be freed. */
    public Bytes compact() {
        return size == array.length ? this : wrap(toArray());
    }

    /** Returns a read-only, big-endian view of the bytes. */
    public ByteBuffer asBuffer() {
        return ByteBuffer.wrap(array, offset, size).slice().asReadOnlyBuffer();
    }

    /** Decodes the bytes as UTF-8. Invalid sequences become U+FFFD. */
    public String text() {
        return new String(array, offset, size, UTF_8);
    }

    /** Decodes the bytes as ISO-8859-1, one character for each byte. */
    public String latin1() {
        return new String(array, offset, size, StandardCharsets.ISO_8859_1);
    }

    /** Returns two lower-case hex digits for each byte, without separators. */
    public String hex() {
        return HexFormat.of().formatHex(array, offset, offset + size);
    }

    /** Compares lexicographically, by unsigned bytes. Hash tables use this order to stay fast when hashes collide. */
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
