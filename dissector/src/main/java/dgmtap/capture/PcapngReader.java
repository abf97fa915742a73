package dgmtap.capture;

import static dgmtap.capture.PcapReader.unsigned;
import static java.nio.charset.StandardCharsets.UTF_8;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Moment;
import dgmtap.text.Words;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the pcapng format. A file is a series of sections, each with its own byte order and its own interfaces.
 *
 * <pre>
 * block:           type(4) total length(4) body, padded to 4 bytes, total length(4)
 *
 * The bodies:
 * section header:  byte-order magic(4) major(2) minor(2) section length(8) options
 * interface:       link type(2) unused(2) snaplen(4) options
 * enhanced packet: interface(4) time stamp(8) captured length(4) original length(4) data options
 * obsolete packet: the same, but it begins with interface(2) drop count(2)
 * simple packet:   original length(4) data
 * </pre>
 */
final class PcapngReader implements CaptureReader {
    static final int SECTION_HEADER = 0x0A0D0D0A;
    static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;
    static final int INTERFACE = 1;
    static final int ENHANCED_PACKET = 6;
    static final int OBSOLETE_PACKET = 2;
    static final int SIMPLE_PACKET = 3;
    /** The types of journal entries and custom blocks. They are not packets, but take a frame number in Wireshark. */
    private static final Set<Integer> NUMBERED_BLOCKS = Set.of(9, 0x00000BAD, 0x40000BAD);

    private static final int MAX_INTERFACES = 65_536;

    private final RecordInput input;
    private final List<PcapngInterface> interfaces = new ArrayList<>();
    private final @Nullable PcapngBlock firstSection;
    private Consumer<PcapngBlock> observer = block -> {};
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private long frameNumber;
    private long latestNanos;

    PcapngReader(RecordInput input) throws IOException {
        this.input = input;
        this.firstSection = nextBlock();
    }

    @Override
    public void observeBlocks(Consumer<PcapngBlock> newObserver) {
        observer = newObserver;
        if (firstSection != null) {
            observer.accept(firstSection);
        }
    }

    static boolean recognises(Bytes head) {
        return head.size() >= 4 && head.u32(0) == SECTION_HEADER;
    }

    @Override
    public @Nullable Packet next() throws IOException {
        for (PcapngBlock block = nextBlock(); block != null; block = nextBlock()) {
            switch (block.type()) {
                case INTERFACE -> addInterface(bodyOf(block, 8));
                case ENHANCED_PACKET, OBSOLETE_PACKET -> {
                    return timedPacket(block);
                }
                case SIMPLE_PACKET -> {
                    return simplePacket(block);
                }
                default -> frameNumber += NUMBERED_BLOCKS.contains(block.type()) ? 1 : 0;
            }
        }
        return null;
    }

    private @Nullable PcapngBlock nextBlock() throws IOException {
        // The smallest block has 12 bytes, and in a section header the last 4 of them give the byte order.
        Bytes head = input.beginRecord(12);
        if (head == null) {
            return null;
        }
        if (head.u32(0) == SECTION_HEADER) {
            beginSection((int) head.u32(8));
        }
        ByteBuffer header = head.asBuffer().order(order);
        long length = unsigned(header, 4);
        if (length < 12) {
            throw input.damage("gives its length as " + length + ", less than an empty block");
        }
        Bytes rest = head.from(8).concat(input.read((length + 3) / 4 * 4 - 12, this::holdsEndOfBlock));
        long trailer = unsigned(rest.asBuffer().order(order), rest.size() - 4);
        if (trailer != length) {
            throw input.damage("gives its length first as " + length + ", then as " + trailer);
        }
        PcapngBlock block = new PcapngBlock(header.getInt(0), rest.slice(0, rest.size() - 4), order);
        if (block.type() == SECTION_HEADER) {
            UnknownVersionException.requireMajor(1, "a section of this pcapng", bodyOf(block, 16), 4);
        }
        observer.accept(block);
        return block;
    }

    /**
     * Whether a block's trailer lies within these bytes, which follow its first 12. If so, the file is not cut short,
     * and the leading length is damaged. A trailer is recognised as a word whose value equals the offset of its own
     * end. The search skips the length fields of a packet header, which could match by chance.
     */
    private boolean holdsEndOfBlock(Bytes rest) {
        ByteBuffer words = rest.asBuffer().order(order);
        return IntStream.iterate(16, at -> at + 4 <= rest.size(), at -> at + 4)
                .anyMatch(at -> words.getInt(at) == 12 + at + 4);
    }

    private void beginSection(int magic) throws DamagedCaptureException {
        if (magic != BYTE_ORDER_MAGIC && Integer.reverseBytes(magic) != BYTE_ORDER_MAGIC) {
            throw input.damage("is a section header with no byte-order mark");
        }
        order = magic == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        interfaces.clear();
    }

    private void addInterface(ByteBuffer body) throws DamagedCaptureException {
        if (interfaces.size() == MAX_INTERFACES) {
            throw input.damage("declares more than " + Words.count(MAX_INTERFACES, "interface"));
        }
        interfaces.add(PcapngInterface.read(body));
    }

    private Packet timedPacket(PcapngBlock block) throws DamagedCaptureException {
        ByteBuffer body = bodyOf(block, 20);
        PcapngInterface source = declaredInterface(
                block.type() == ENHANCED_PACKET ? unsigned(body, 0) : Short.toUnsignedInt(body.getShort(0)));
        long captured = unsigned(body, 12);
        if (captured > body.limit() - 20) {
            throw input.damage("claims a packet of " + Words.count(captured, "byte") + ", more than the block holds");
        }
        latestNanos = source.nanos(unsigned(body, 4) << 32 | unsigned(body, 8));
        ByteBuffer comment = PcapngOptions.find(body, 20 + PcapngOptions.padded((int) captured), PcapngOptions.COMMENT);
        Alteration alteration = comment == null
                ? null
                : Alteration.fromComment(UTF_8.decode(comment).toString());
        return packet(source, block.body().from(20).first((int) captured), unsigned(body, 16), alteration);
    }

    /** A simple packet block has no time stamp, so it gets the previous one. The snapshot length limits its data. */
    private Packet simplePacket(PcapngBlock block) throws DamagedCaptureException {
        long original = unsigned(bodyOf(block, 4), 0);
        PcapngInterface source = declaredInterface(0);
        return packet(
                source, block.body().from(4).first((int) Math.min(original, source.snapLength())), original, null);
    }

    private Packet packet(PcapngInterface source, Bytes data, long originalLength, @Nullable Alteration alteration) {
        Moment moment = new Moment(latestNanos, ++frameNumber);
        return new Packet(moment, source.linkType(), data, Math.max(0, originalLength - data.size()), alteration);
    }

    private PcapngInterface declaredInterface(long id) throws DamagedCaptureException {
        if (id >= interfaces.size()) {
            throw input.damage("is a packet of interface " + id + ", which was not declared");
        }
        return interfaces.get((int) id);
    }

    /** Returns the block's body in the section's byte order, after checking that it holds the fixed fields. */
    private ByteBuffer bodyOf(PcapngBlock block, int fixedByteCount) throws DamagedCaptureException {
        if (block.body().size() < fixedByteCount) {
            throw input.damage("is too short for a block of type " + block.type());
        }
        return block.body().asBuffer().order(order);
    }
}
