package dgmtap.reference.rtype;

import dgmtap.replay.Mapping;
import dgmtap.replay.script.Frame;
import dgmtap.rtype.PacketType;
import java.util.Set;

/** For a replay of R-Type: leaves out what the server chooses, which is ports, IDs, texts and the files' content. */
public final class RtypeMapping implements Mapping {
    @Override
    public Treatment treatment(Frame reply) {
        return reply.type().equals(PacketType.FILE_DATA.name())
                ? Treatment.NOT_COMPARED
                : Mapping.super.treatment(reply);
    }

    @Override
    public Set<String> ignoredFields(Frame reply) {
        return Set.of("port", "player_id", "text");
    }
}
