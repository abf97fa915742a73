package dgmtap.dgmt.inspect;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.slip.header.Header;
import dgmtap.dgmt.slip.header.NearMiss;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Report;
import dgmtap.stream.Connection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Hands each event to the inspector of its connection. The first frame decides between server link and peer
 * link.
 */
public final class DgmtInspector implements Inspector, SlipTolerant.NearMissRecogniser {
    private static final int USUAL_PORT = 1379;

    private final InspectionContext context;
    private final Map<Long, LinkInspector> links = new HashMap<>();
    /** Connections that lost bytes before their first frame. */
    private final Set<Long> damaged = new HashSet<>();

    public DgmtInspector(DgmtOptions options) {
        context = InspectionContext.create(options);
    }

    @Override
    public Judgement inspect(FrameEvent event) {
        long number = event.connection().number();
        LinkInspector link = links.get(number);
        if (link == null && !event.bytes().isEmpty()) {
            boolean fromStart = event.connection().openingSeen() && !damaged.contains(number);
            link = isPeerLink(event)
                    ? new PeerLinkInspector(context, event, fromStart)
                    : new ServerLinkInspector(context, event, fromStart);
            links.put(number, link);
        } else if (link == null && event.kind() == FrameEvent.Kind.GAP) {
            damaged.add(number);
        }
        if (event.kind() == FrameEvent.Kind.ENDED) {
            links.remove(number);
            damaged.remove(number);
        }
        DeferredSteps steps = new DeferredSteps(event);
        if (link != null) {
            link.inspect(steps);
            steps.setScopeFinder(link.scopeFinder());
        }
        context.peers().postponed().onEvent(steps);
        return steps;
    }

    @Override
    public boolean isNearMiss(Connection connection, Bytes fromInitiator) {
        Channel expected = context.registry().isListener(connection.acceptor())
                ? Channel.PEER
                : connection.acceptor().port() == USUAL_PORT ? Channel.SERVER : null;
        return NearMiss.opens(fromInitiator, expected);
    }

    /** The magic decides, unless the payload and the address show that the sender chose the wrong one. */
    private boolean isPeerLink(FrameEvent first) {
        Bytes bytes = first.bytes();
        boolean dialsPeer = context.registry().isListener(first.connection().acceptor());
        if (first.kind() != FrameEvent.Kind.FRAME) {
            return dialsPeer || Channel.of(bytes) == Channel.PEER;
        } else if (DgmtFraming.INSTANCE.frameSize(bytes) != bytes.size()) {
            return dialsPeer || Header.channelOf(bytes) == Channel.PEER;
        }
        Decoded asServer = Codec.decodeLeniently(bytes, Channel.SERVER, Revision.LATEST);
        if (Channel.of(bytes) == Channel.PEER) {
            return dialsPeer || !asServer.isExact() || asServer.type() != MessageType.HELLO_FROM_CLIENT;
        }
        Decoded asPeer = Codec.decode(bytes, Channel.PEER, Revision.LATEST);
        return !asServer.isExact()
                && (dialsPeer || (asPeer.isExact() && asPeer.type() == MessageType.CONNECTION_REQUEST));
    }

    @Override
    public void finish(Report report) {
        context.peers().postponed().finish(report);
        context.registry().lobbies().all().forEach(lobby -> context.games().finishGames(lobby, report));
    }
}
