package dgmtap.cli.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** Builds a pcap file in which each payload is one packet, between a client at 192.0.2.10 and a server at 192.0.2.1. */
public final class PcapBuilder {
    private static final int CLIENT = 0xc000020a;
    private static final int SERVER = 0xc0000201;
    private static final int RAW_IP = 101;
    private static final int SYN = 0x02;
    private static final int ACK = 0x10;

    private final ByteArrayOutputStream file = new ByteArrayOutputStream();
    private final int[] sequenceNumbers = new int[2];
    private int packetCount;
    private int clientPort = 40_000;
    private int serverPort;
    private boolean isUdp;

    public PcapBuilder() {
        file.writeBytes(ByteBuffer.allocate(24)
                .putInt(0xa1b2c3d4)
                .putInt(0x00020004)
                .putLong(0)
                .putInt(65_535)
                .putInt(RAW_IP)
                .array());
    }

    /** Starts a connection, whose handshake is not captured unless {@link #syn} follows. */
    public PcapBuilder tcp(int port) {
        clientPort++;
        serverPort = port;
        isUdp = false;
        return this;
    }

    /** Sends a SYN between the current ports, which thus may be used again. */
    public PcapBuilder syn() {
        sequenceNumbers[0] += 100_000;
        sequenceNumbers[1] += 100_000;
        send(0, SYN, "");
        sequenceNumbers[0]++;
        send(1, SYN | ACK, "");
        sequenceNumbers[1]++;
        return this;
    }

    public PcapBuilder udp(int port) {
        tcp(port).isUdp = true;
        return this;
    }

    public PcapBuilder client(String... hexPayloads) {
        return send(0, ACK, hexPayloads);
    }

    public PcapBuilder server(String... hexPayloads) {
        return send(1, ACK, hexPayloads);
    }

    private PcapBuilder send(int side, int flags, String... hexPayloads) {
        for (String hex : hexPayloads) {
            byte[] payload = HexFormat.of().parseHex(hex.replace(" ", ""));
            int size = (isUdp ? 28 : 40) + payload.length;
            ByteBuffer record = ByteBuffer.allocate(16 + size);
            record.putInt(++packetCount).putInt(0).putInt(size).putInt(size);
            record.putInt(0x45000000 | size).putInt(0).putInt(isUdp ? 0x40110000 : 0x40060000);
            record.putInt(side == 0 ? CLIENT : SERVER).putInt(side == 0 ? SERVER : CLIENT);
            record.putInt(side == 0 ? clientPort << 16 | serverPort : serverPort << 16 | clientPort);
            if (isUdp) {
                record.putInt((8 + payload.length) << 16);
            } else {
                record.putInt(sequenceNumbers[side])
                        .putInt(sequenceNumbers[1 - side])
                        .putInt(0x5000ffff | flags << 16)
                        .putInt(0);
                sequenceNumbers[side] += payload.length;
            }
            file.writeBytes(record.put(payload).array());
        }
        return this;
    }

    public Path write(Path path) throws IOException {
        return Files.write(path, file.toByteArray());
    }
}
