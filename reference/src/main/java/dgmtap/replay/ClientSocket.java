package dgmtap.replay;

import dgmtap.bytes.Bytes;
import dgmtap.files.FileErrors;
import dgmtap.framing.ConnectionPhase;
import dgmtap.framing.FrameSplitter;
import dgmtap.framing.PhasedFraming;
import dgmtap.probe.recording.LinkRecorder;
import dgmtap.protocol.Framing;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.Link;
import dgmtap.reference.host.LinkHandler;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A client's TCP connection or UDP socket to the upstream. It records its traffic, and receives whole frames. */
interface ClientSocket {
    void send(Bytes frame);

    /** Writes the frames since the last call together, as they were in one recorded packet. */
    void flush();

    /** Closes it. The receiver gets nothing more. */
    void close();

    interface Receiver {
        void opened();

        /** Is told the size of all that arrives, before the frames in it. */
        void arrived(int byteCount);

        void frame(Bytes frame, String phase);

        /** The bytes start no frame. No frames follow. */
        void junk(Bytes bytes);

        /** The server has closed the connection, or it could not be made. */
        void ended(String reason);
    }

    /** A TCP connection. */
    final class Tcp implements ClientSocket, LinkHandler {
        private final Framing framing;
        private final ConnectionPhase phase;
        private final FrameSplitter splitter;
        private final Receiver receiver;
        private @Nullable Link link;
        private Bytes unsent = Bytes.EMPTY;
        private boolean isClosed;

        Tcp(Framing framing, Receiver receiver) {
            this.framing = framing;
            this.phase = new ConnectionPhase(framing, true);
            this.splitter = new FrameSplitter(framing, phase, Side.ACCEPTOR);
            this.receiver = receiver;
        }

        @Override
        public void opened(Link opened) {
            link = opened;
            if (isClosed) {
                opened.close();
            } else {
                receiver.opened();
            }
        }

        @Override
        public void received(Bytes bytes) {
            receiver.arrived(bytes.size());
            splitter.add(bytes);
            while (!isClosed && !phase.isOpaque()) {
                String before = phase.name();
                Bytes frame = splitter.next();
                if (frame == null) {
                    if (splitter.isCorrupt()) {
                        receiver.junk(splitter.pending());
                    }
                    return;
                }
                receiver.frame(frame.compact(), before);
            }
        }

        @Override
        public void ended(String reason) {
            if (!isClosed) {
                close();
                receiver.ended(reason);
            }
        }

        @Override
        public void send(Bytes frame) {
            unsent = unsent.concat(frame);
            if (framing instanceof PhasedFraming phased && !phase.isOpaque()) {
                phase.switchTo(phased.phaseAfter(phase.name(), Side.INITIATOR, frame));
            }
        }

        @Override
        public void flush() {
            if (link != null && !isClosed && !unsent.isEmpty()) {
                link.send(unsent);
            }
            unsent = Bytes.EMPTY;
        }

        @Override
        public void close() {
            if (link != null && !isClosed) {
                link.close();
            }
            isClosed = true;
        }
    }

    /** A UDP socket, which drops what does not come from the upstream. */
    final class Udp implements ClientSocket {
        private final Endpoint upstream;
        private final LinkRecorder recorder;
        private Host.@Nullable UdpBinding binding;

        Udp(Host host, Endpoint upstream, LinkRecorder recorder, Receiver receiver) {
            this.upstream = upstream;
            this.recorder = recorder;
            Bytes any = Bytes.wrap(new byte[upstream.address().size()]);
            try {
                binding = host.bind(
                        new Endpoint(upstream.isLoopback() ? upstream.address() : any, 0), (source, datagram) -> {
                            if (binding != null && source.equals(upstream)) {
                                recorder.datagram(upstream, binding.endpoint(), datagram);
                                receiver.arrived(datagram.size());
                                receiver.frame(datagram, "");
                            }
                        });
                host.after(Duration.ZERO, receiver::opened);
            } catch (IOException e) {
                host.after(Duration.ZERO, () -> receiver.ended(FileErrors.reason(e)));
            }
        }

        @Override
        public void send(Bytes frame) {
            if (binding != null) {
                recorder.datagram(binding.endpoint(), upstream, frame);
                binding.send(upstream, frame);
            }
        }

        @Override
        public void flush() {
            // Each datagram has been sent already.
        }

        @Override
        public void close() {
            if (binding != null) {
                binding.close();
                binding = null;
            }
        }
    }
}
