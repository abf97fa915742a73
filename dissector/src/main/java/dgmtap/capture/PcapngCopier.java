package dgmtap.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Copies packets of one capture to pcapng, and changes nothing but their comments. Blocks of pcapng are copied as they
 * are. Packets of another format get one interface for each link type, with time stamps in nanoseconds. The copies of
 * several captures may follow each other in one stream. A failure to write is an {@link UncheckedIOException}.
 */
public final class PcapngCopier {
    private static final int PACKET_HEADER_BYTES = 20;

    private final OutputStream out;
    private final boolean copiesOtherBlocks;
    private final Predicate<String> isStaleComment;
    /** The link types of the interfaces that were written for a capture that has none. */
    private final List<Integer> linkTypes = new ArrayList<>();

    private @Nullable PcapngBlock packetBlock;
    private boolean hasSection;

    /**
     * Begins a copy of what {@code reader} reads from now on. It must not have read a packet yet.
     *
     * @param copiesOtherBlocks whether to copy more than sections, interfaces and packets: names, secrets, statistics
     * @param isStaleComment picks the comments on packets that are left out
     */
    public static PcapngCopier of(
            CaptureReader reader, OutputStream out, boolean copiesOtherBlocks, Predicate<String> isStaleComment) {
        PcapngCopier copier = new PcapngCopier(out, copiesOtherBlocks, isStaleComment);
        reader.observeBlocks(copier::take);
        if (!copier.hasSection) {
            ByteBuffer body = buffer(16, ByteOrder.LITTLE_ENDIAN);
            copier.write(
                    PcapngReader.SECTION_HEADER,
                    body.putInt(PcapngReader.BYTE_ORDER_MAGIC).putInt(1).putLong(-1));
        }
        return copier;
    }

    private PcapngCopier(OutputStream out, boolean copiesOtherBlocks, Predicate<String> isStaleComment) {
        this.out = out;
        this.copiesOtherBlocks = copiesOtherBlocks;
        this.isStaleComment = isStaleComment;
    }

    private void take(PcapngBlock block) {
        switch (block.type()) {
            case PcapngReader.ENHANCED_PACKET, PcapngReader.OBSOLETE_PACKET, PcapngReader.SIMPLE_PACKET ->
                packetBlock = block;
            case PcapngReader.SECTION_HEADER -> {
                hasSection = true;
                // The section's length may change, and -1 says that it is not given.
                write(block.type(), copyOf(block).putLong(8, -1));
            }
            default -> {
                if (copiesOtherBlocks || block.type() == PcapngReader.INTERFACE) {
                    write(block.type(), copyOf(block));
                }
            }
        }
    }

    /** Writes the packet that was read last, with these comments after its own. Each has less than 64 KiB. */
    public void write(Packet packet, List<String> comments) {
        PcapngBlock block = packetBlock;
        if (block == null) {
            writeEnhanced(
                    packet,
                    interfaceFor(packet.linkType()),
                    packet.moment().nanos(),
                    ByteOrder.LITTLE_ENDIAN,
                    comments);
        } else if (block.type() != PcapngReader.SIMPLE_PACKET) {
            writeWithOptions(
                    block,
                    PACKET_HEADER_BYTES + PcapngOptions.padded(packet.data().size()),
                    comments);
        } else if (comments.isEmpty()) {
            write(block.type(), copyOf(block));
        } else {
            // A simple block has no room for a comment, and no time.
            writeEnhanced(packet, 0, 0, block.order(), comments);
        }
    }

    private int interfaceFor(int linkType) {
        if (!linkTypes.contains(linkType)) {
            linkTypes.add(linkType);
            ByteBuffer body =
                    buffer(20, ByteOrder.LITTLE_ENDIAN).putInt(linkType).putInt(0);
            body.putShort((short) PcapngInterface.RESOLUTION_OPTION).putShort((short) 1);
            write(PcapngReader.INTERFACE, body.put((byte) PcapngInterface.NANOSECONDS));
        }
        return linkTypes.indexOf(linkType);
    }

    private void writeEnhanced(Packet packet, int interfaceId, long ticks, ByteOrder order, List<String> comments) {
        Bytes data = packet.data();
        byte[] body = new byte[PACKET_HEADER_BYTES + PcapngOptions.padded(data.size())];
        ByteBuffer.wrap(body)
                .order(order)
                .putInt(interfaceId)
                .putInt((int) (ticks >>> 32))
                .putInt((int) ticks)
                .putInt(data.size())
                .putInt((int) (data.size() + packet.missingByteCount()))
                .put(data.asBuffer());
        PcapngBlock block = new PcapngBlock(PcapngReader.ENHANCED_PACKET, Bytes.wrap(body), order);
        writeWithOptions(block, body.length, comments);
    }

    private void writeWithOptions(PcapngBlock block, int optionsStart, List<String> comments) {
        List<PcapngOptions.Option> options =
                new ArrayList<>(PcapngOptions.all(block.body().asBuffer().order(block.order()), optionsStart));
        boolean hadStale = options.removeIf(option -> option.code() == PcapngOptions.COMMENT
                && isStaleComment.test(UTF_8.decode(option.value().duplicate()).toString()));
        if (!hadStale && comments.isEmpty()) {
            write(block.type(), copyOf(block));
            return;
        }
        comments.forEach(text -> options.add(new PcapngOptions.Option(PcapngOptions.COMMENT, UTF_8.encode(text))));
        int optionByteCount = options.stream()
                .mapToInt(option -> 4 + PcapngOptions.padded(option.value().remaining()))
                .sum();
        // The option that ends the list is four zeros.
        ByteBuffer body = buffer(optionsStart + optionByteCount + 4, block.order());
        body.put(block.body().first(optionsStart).asBuffer());
        for (PcapngOptions.Option option : options) {
            body.putShort((short) option.code()).putShort((short) option.value().remaining());
            body.put(option.value()).position(PcapngOptions.padded(body.position()));
        }
        write(block.type(), body);
    }

    private void write(int type, ByteBuffer body) {
        int length = 12 + body.capacity();
        byte[] block = new byte[length];
        ByteBuffer.wrap(block)
                .order(body.order())
                .putInt(type)
                .putInt(length)
                .put(body.clear())
                .putInt(length);
        try {
            out.write(block);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static ByteBuffer copyOf(PcapngBlock block) {
        return ByteBuffer.wrap(block.body().toArray()).order(block.order());
    }

    private static ByteBuffer buffer(int byteCount, ByteOrder order) {
        return ByteBuffer.allocate(byteCount).order(order);
    }
}
