package dgmtap.proxy.pipeline;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.List;

/** The program at one end of a proxied connection. It stands in for the proxy's socket towards it. */
final class Party implements SocketCommands {
    /** Whether the proxy reads what this party sends. */
    boolean isRead;
    /** How the proxy has ended its output to this party: "FIN", "RST", or empty if it has not. */
    String ending = "";

    private final Side side;
    private final Endpoint address;
    private final Endpoint proxyAddress;
    private final ByteQueue arrived = new ByteQueue();
    private final List<Runnable> unsent = new ArrayList<>();
    private ProxiedConnection connection;
    private boolean hasStalled;

    Party(Side side, Endpoint address, Endpoint proxyAddress) {
        this.side = side;
        this.address = address;
        this.proxyAddress = proxyAddress;
    }

    static Bytes frame(DgmtMessage message) {
        return Codec.encode(message, Channel.SERVER, Revision.LATEST);
    }

    void attach(ProxiedConnection opened) {
        connection = opened;
    }

    void sends(DgmtMessage message) {
        sends(frame(message));
    }

    void sends(Bytes bytes) {
        connection.received(side, bytes);
    }

    void sendsByteByByte(Bytes bytes) {
        for (int i = 0; i < bytes.size(); i++) {
            sends(bytes.slice(i, i + 1));
        }
    }

    void closes() {
        connection.inputClosed(side);
    }

    void resets() {
        connection.socketFailed(side, "connection reset");
    }

    /** All that has been forwarded to it since it was last asked. */
    Bytes gets() {
        return arrived.take(arrived.size());
    }

    DgmtMessage getsMessage() {
        return Codec.decodeLeniently(arrived.take(arrived.view().u16(4)), Channel.SERVER, Revision.LATEST)
                .message();
    }

    void stopsReading() {
        hasStalled = true;
    }

    void readsAgain() {
        hasStalled = false;
        unsent.forEach(Runnable::run);
        unsent.clear();
    }

    @Override
    public Endpoint local() {
        return proxyAddress;
    }

    @Override
    public Endpoint remote() {
        return address;
    }

    @Override
    public void forward(Bytes bytes, Runnable whenSent) {
        arrived.add(bytes);
        if (hasStalled) {
            unsent.add(whenSent);
        } else {
            whenSent.run();
        }
    }

    @Override
    public void setReading(boolean reading) {
        isRead = reading;
    }

    @Override
    public void closeOutput(Runnable whenDone) {
        close();
        whenDone.run();
    }

    @Override
    public void reset() {
        ending = "RST";
    }

    @Override
    public void close() {
        ending = ending.isEmpty() ? "FIN" : ending;
    }
}
