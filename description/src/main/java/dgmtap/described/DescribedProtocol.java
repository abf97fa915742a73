package dgmtap.described;

import dgmtap.described.framing.DescribedFraming;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.described.message.DecodedMessage;
import dgmtap.described.message.Decoder;
import dgmtap.finding.Rule;
import dgmtap.ksy.CompiledDescription;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.protocol.Vocabulary;
import dgmtap.trace.Definition;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The protocol that a description defines. */
public final class DescribedProtocol implements Protocol, Definition.Source {
    private final ProtocolKeys keys;
    private final Decoder decoder;
    private final DescribedFraming framing;

    /** Throws {@link DescriptionException} for a mistake under {@code -dgmtap}. */
    public DescribedProtocol(CompiledDescription compiled) {
        this.keys = new ProtocolKeys(compiled);
        this.decoder = new Decoder(keys);
        this.framing = new DescribedFraming(decoder);
    }

    /** Returns the description, with what it says under {@code -dgmtap}. */
    public ProtocolKeys keys() {
        return keys;
    }

    @Override
    public List<String> names() {
        return List.of(keys.name());
    }

    @Override
    public List<Port> ports() {
        return keys.ports();
    }

    @Override
    public Set<Transport> transports() {
        return keys.ports().isEmpty() ? EnumSet.allOf(Transport.class) : Protocol.super.transports();
    }

    @Override
    public Framing framing() {
        return framing;
    }

    @Override
    public Inspector newInspector() {
        return new DescribedInspector(decoder, framing);
    }

    @Override
    public DecodedMessage describe(String name, String revision, FrameEvent frame) {
        return decoder.decode(
                frame.bytes(), frame.sender(), frame.isDatagram(), revision.isEmpty() ? frame.phase() : revision);
    }

    @Override
    public Vocabulary vocabulary() {
        return decoder.vocabulary();
    }

    @Override
    public List<Rule> rules() {
        return keys.rules();
    }

    @Override
    public Definition definition() {
        Map<String, String> sources = new LinkedHashMap<>();
        CompiledDescription compiled = keys.compiled();
        sources.put(compiled.mainName(), compiled.texts().get(compiled.mainName()));
        sources.putAll(compiled.texts());
        return new Definition(keys.name(), sources);
    }
}
