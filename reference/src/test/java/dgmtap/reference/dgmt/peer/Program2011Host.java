package dgmtap.reference.dgmt.peer;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.Link;
import dgmtap.reference.host.LinkHandler;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * A host that makes the reference server or peer on it crash on, or ignore, the messages that a program of 2011 does.
 */
final class Program2011Host implements Host {
    /** The messages that made the program close all of its connections. */
    final List<String> fatalMessages = new ArrayList<>();
    /** Every connection so far, oldest first. */
    final List<Link> links = new ArrayList<>();

    /** The program does not react to these messages at all. */
    Predicate<DgmtMessage> ignores = message -> false;

    private final Host host;
    private final Predicate<DgmtMessage> isFatal;

    private Program2011Host(Host host, Predicate<DgmtMessage> isFatal) {
        this.host = host;
        this.isFatal = isFatal;
    }

    /** It also fails on a second request for the same pieces, which the real one would send to every client again. */
    static Program2011Host csharpServer(Host host) {
        Set<Long> offsets = new HashSet<>();
        return new Program2011Host(
                host,
                message -> message instanceof GameEnd
                        || message instanceof LeaveLobby
                        || message instanceof KickUserFromLobby
                        || (message instanceof GiveNewPieces request && !offsets.add(request.offset())));
    }

    static Program2011Host javaServer(Host host) {
        Program2011Host java = new Program2011Host(
                host, message -> message instanceof LoadedGame loaded && loaded.answer() != Answers.Load.SUCCESS);
        java.ignores = message ->
                message instanceof HelloFromClient hello && !hello.version().equals(Revision.V1_2_0_4.version());
        return java;
    }

    /** C++ cannot take keep-alives or hashes, and C# cannot take MESSAGE_FROM. */
    static Program2011Host client(Host host) {
        return new Program2011Host(
                host,
                message -> message instanceof KeepAlive
                        || message instanceof MessageFrom
                        || (message instanceof Round round && !round.hashes().isEmpty()));
    }

    /** The virtual network delivers each frame in one piece. */
    private LinkHandler watched(LinkHandler handler) {
        return new LinkHandler() {
            @Override
            public void opened(Link link) {
                links.add(link);
                handler.opened(link);
            }

            @Override
            public void received(Bytes frame) {
                DgmtMessage message = Codec.decodeLeniently(frame, Channel.of(frame), Revision.LATEST)
                        .message();
                if (isFatal.test(message)) {
                    fatalMessages.add(message.type().name());
                    links.forEach(Link::close);
                } else if (!ignores.test(message)) {
                    handler.received(frame);
                }
            }

            @Override
            public void ended(String reason) {
                handler.ended(reason);
            }
        };
    }

    @Override
    public ListeningSocket listen(Endpoint local, Supplier<LinkHandler> handlers) throws IOException {
        return host.listen(local, () -> watched(handlers.get()));
    }

    @Override
    public void connect(Endpoint remote, LinkHandler handler) {
        host.connect(remote, watched(handler));
    }

    @Override
    public Duration now() {
        return host.now();
    }

    @Override
    public Cancellable after(Duration delay, Runnable action) {
        return host.after(delay, action);
    }

    @Override
    public <T> void offload(Supplier<T> work, Consumer<T> whenDone) {
        host.offload(work, whenDone);
    }

    @Override
    public UdpBinding bind(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException {
        return host.bind(local, receiver);
    }
}
