package dgmtap.described;

import dgmtap.described.framing.DescribedFraming;
import dgmtap.described.message.Decoder;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Judgement;
import dgmtap.reply.Pairs;
import dgmtap.stream.Moment;
import java.util.HashMap;
import java.util.Map;

/** Passes each event to the {@link ConnectionInspector} of its connection or UDP flow. */
final class DescribedInspector implements Inspector {
    private final Decoder decoder;
    private final DescribedFraming framing;
    private final Pairs pairs = new Pairs();
    private final Map<Long, ConnectionInspector> inspectors = new HashMap<>();

    DescribedInspector(Decoder decoder, DescribedFraming framing) {
        this.decoder = decoder;
        this.framing = framing;
    }

    @Override
    public Judgement inspect(FrameEvent event) {
        Judgement judgement = inspectors
                .computeIfAbsent(
                        event.connection().number(),
                        any -> new ConnectionInspector(decoder, framing, pairs, event.connection()))
                .inspect(event);
        if (event.kind() == FrameEvent.Kind.ENDED) {
            inspectors.remove(event.connection().number());
        }
        return judgement;
    }

    @Override
    public Judgement advance(Moment now) {
        return pairs.advance(now);
    }
}
