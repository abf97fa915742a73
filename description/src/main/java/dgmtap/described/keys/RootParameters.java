package dgmtap.described.keys;

import static java.util.Objects.requireNonNull;

import dgmtap.framing.PhasedFraming;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Integers;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.tree.ValueType;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parameters that dgmtap gives a root type: who sent the message, over which transport, and in which phase. */
public final class RootParameters {
    private static final String FROM_CLIENT = "from_client";
    private static final String OVER_UDP = "over_udp";
    private static final String PHASE = "phase";

    private final List<String> ids = new ArrayList<>();
    /** By label, in the order of their numbers. */
    private final Map<String, EnumValue> phases = new LinkedHashMap<>();

    private @Nullable EnumType phaseType;
    private String firstPhase = "";

    RootParameters(StructType root) {
        for (Attribute parameter : root.params()) {
            ids.add(parameter.id());
            switch (parameter.id()) {
                case FROM_CLIENT, OVER_UDP -> requireBoolean(parameter);
                case PHASE -> readPhases(parameter);
                default ->
                    throw parameter
                            .yaml()
                            .error(
                                    "dgmtap has no value for the parameter " + parameter.id(),
                                    "the root of a protocol may take from_client, over_udp and phase");
            }
        }
    }

    private static void requireBoolean(Attribute parameter) {
        if (parameter.type() != ValueType.Simple.BOOLEAN) {
            throw parameter.yaml().error(parameter.id() + " must be a boolean", "write \"type: bool\"");
        }
    }

    private void readPhases(Attribute parameter) {
        if (!(parameter.type() instanceof EnumType type) || type.members().isEmpty()) {
            throw parameter
                    .yaml()
                    .error("phase must be an enum", "write \"type: u1\", and an enum that lists the phases");
        }
        phaseType = type;
        type.members().values().stream()
                .sorted(Comparator.comparing(member -> Integers.widen(member.number())))
                .forEach(member -> phases.put(member.toString(), member));
        firstPhase = phases.keySet().iterator().next();
        if (phases.containsKey(PhasedFraming.OPAQUE)) {
            throw parameter.yaml().error("no phase may be called " + PhasedFraming.OPAQUE, "to end decoding, use stop");
        }
    }

    /** Returns the enum of the phases, or null if the root takes no phase. */
    @Nullable
    EnumType phaseType() {
        return phaseType;
    }

    public boolean hasPhases() {
        return !phases.isEmpty();
    }

    /** Returns the labels of the phases, in the order of their numbers. */
    public List<String> phases() {
        return List.copyOf(phases.keySet());
    }

    /** Returns the phase in which a connection starts. It is empty if there are no phases. */
    public String firstPhase() {
        return firstPhase;
    }

    /** Returns the arguments for the root type. Any text that is no phase stands for the first phase. */
    public List<Object> arguments(Side sender, boolean isDatagram, String phase) {
        List<Object> arguments = new ArrayList<>(ids.size());
        for (String id : ids) {
            arguments.add(
                    switch (id) {
                        case FROM_CLIENT -> sender == Side.INITIATOR;
                        case OVER_UDP -> isDatagram;
                        default -> requireNonNull(phases.get(phases.containsKey(phase) ? phase : firstPhase));
                    });
        }
        return arguments;
    }
}
