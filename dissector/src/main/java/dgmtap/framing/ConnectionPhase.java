package dgmtap.framing;

import dgmtap.protocol.Framing;
import java.util.List;
import java.util.stream.Stream;

/** The phase of one connection, which the splitters of its two directions share. It is not thread-safe. */
public final class ConnectionPhase {
    private String name;
    private boolean isKnown;

    /** Starts in the first phase, which is empty unless it is a {@link PhasedFraming}. */
    public ConnectionPhase(Framing framing, boolean openingSeen) {
        this.isKnown = openingSeen;
        this.name = framing instanceof PhasedFraming phased ? phased.firstPhase() : "";
    }

    public String name() {
        return name;
    }

    public void switchTo(String other) {
        name = other;
        isKnown = true;
    }

    /** Returns the phases to try after some bytes were missed, which may have held a switch. */
    public List<String> afterMissedBytes(PhasedFraming framing) {
        List<String> late = framing.latePhases();
        if (!isKnown) {
            return late;
        }
        return late.contains(name)
                ? List.of(name)
                : Stream.concat(Stream.of(name), late.stream()).toList();
    }

    /** Whether nothing is decoded any more. */
    public boolean isOpaque() {
        return name.equals(PhasedFraming.OPAQUE);
    }
}
