package dgmtap.dgmt.check;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Report;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Hands each event to the follower of its connection, which is chosen by the first frame. */
public final class DgmtInspector implements Inspector {
    private final Context context;
    private final Map<Long, Follower> followers = new HashMap<>();
    /** Connections that lost bytes before their first frame. */
    private final Set<Long> damaged = new HashSet<>();

    public DgmtInspector(DgmtOptions options) {
        context = new Context(options, new Roster(options.penaltyRules()), new NonceCheck(), new Verifications());
    }

    @Override
    public Judgement inspect(FrameEvent event) {
        long number = event.connection().number();
        Follower follower = followers.get(number);
        if (follower == null && !event.bytes().isEmpty()) {
            boolean fromStart = event.connection().openingSeen() && !damaged.contains(number);
            follower = isPeerLink(event)
                    ? new PeerLink(context, event, fromStart)
                    : new ServerLink(context, event, fromStart);
            followers.put(number, follower);
        } else if (follower == null && event.kind() == FrameEvent.Kind.GAP) {
            damaged.add(number);
        }
        if (event.kind() == FrameEvent.Kind.ENDED) {
            followers.remove(number);
            damaged.remove(number);
        }
        Hearing hearing = new Hearing(event);
        if (follower != null) {
            follower.follow(hearing);
        }
        return hearing;
    }

    /** The magic decides, unless the payload and the address show that the sender chose the wrong one. */
    private boolean isPeerLink(FrameEvent first) {
        Bytes bytes = first.bytes();
        boolean dialsPeer = context.roster().isListener(first.connection().acceptor());
        if (first.kind() != FrameEvent.Kind.FRAME) {
            return dialsPeer || Channel.of(bytes) == Channel.PEER;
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
        context.roster().finish(report);
    }
}
