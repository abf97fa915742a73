package dgmtap.dgmt.wire;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import java.util.Optional;
import java.util.stream.Stream;

/** The revisions of the specification, newest first. */
public enum Revision {
    V1_2_0_4("1.2.0.4", "01020004"),
    /** It has no document of its own: it is 1.2.0.4 without the address in JOIN_LOBBY. */
    V1_2_0_3("1.2.0.3", "01020003"),
    V1_1_0_1("1.1.0.1", "01010001"),
    V1_1_0_0("1.1.0.0", "01010000");

    public static final Revision LATEST = V1_2_0_4;

    private final String label;
    private final String hex;

    Revision(String label, String hex) {
        this.label = label;
        this.hex = hex;
    }

    /** Returns the revision with a label such as {@code 1.2.0.4}. */
    public static Optional<Revision> named(String label) {
        return Stream.of(values()).filter(r -> r.label.equals(label)).findFirst();
    }

    /** Returns the revision that these four bytes of a hello stand for. */
    public static Optional<Revision> announcedAs(Bytes version) {
        return named(Endpoint.format(version));
    }

    /** The four bytes of HELLO_FROM_CLIENT. */
    public Bytes version() {
        return Bytes.fromHex(hex);
    }

    /** The 1.1 revisions sign with RSA and number peer messages differently: their peers cannot talk to 1.2's. */
    public boolean isLegacy() {
        return this == V1_1_0_1 || this == V1_1_0_0;
    }

    public boolean isCurrent() {
        return !isLegacy();
    }

    @Override
    public String toString() {
        return label;
    }
}
