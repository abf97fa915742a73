package dgmtap.framing;

import dgmtap.protocol.Framing;

/** The phase of one connection, which the splitters of its two directions share. It is not thread-safe. */
public final class ConnectionPhase {
    private String name;

    /** Starts in the first phase, which is empty unless it is a {@link PhasedFraming}. */
    public ConnectionPhase(Framing framing) {
        this.name = framing instanceof PhasedFraming phased ? phased.firstPhase() : "";
    }

    public String name() {
        return name;
    }

    public void switchTo(String other) {
        name = other;
    }

    /** Whether nothing is decoded any more. */
    public boolean isOpaque() {
        return name.equals(PhasedFraming.OPAQUE);
    }
}
