package dgmtap.dgmt.wire;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;
import java.math.BigInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A public key as it is sent, which has not been validated.
 *
 * <pre>
 * 1.2 server, RSA: modulus(2+n) exponent(1+n)
 * 1.2 client, DSA: p(2+n) q(2+n) g(2+n) y(2+n)
 * 1.1, RSA:        SubjectPublicKeyInfo(2+n)
 * </pre>
 */
public sealed interface WireKey {
    void write(FieldWriter out);

    static WireKey readServerKey(Cursor in, Revision revision) {
        return in.group("public_key", revision.isLegacy() ? X509::read : Rsa::read);
    }

    static WireKey readClientKey(Cursor in, Revision revision) {
        return in.group("public_key", revision.isLegacy() ? X509::read : Dsa::read);
    }

    /** Its kind, and the start of the SHA-1 of its bytes on the wire, by which people can tell keys apart. */
    default String label() {
        FieldWriter bytes = new FieldWriter();
        write(bytes);
        String kind = this instanceof Dsa dsa
                ? "DSA-" + dsa.p.bitLength()
                : this instanceof Rsa rsa ? "RSA-" + rsa.modulus.bitLength() : "X.509";
        return kind + " " + bytes.toBytes().sha1().first(4).hex();
    }

    default boolean isPlausible() {
        return true;
    }

    /** Unsigned and big-endian. A leading zero is accepted, and never written. */
    private static Bytes magnitude(BigInteger number) {
        Bytes signed = Bytes.wrap(number.toByteArray());
        return signed.u8(0) == 0 ? signed.from(1) : signed;
    }

    record Rsa(BigInteger modulus, BigInteger exponent) implements WireKey {
        static Rsa read(Cursor in) {
            return new Rsa(
                    in.bytes("modulus", in.u16("modulus_size")).unsigned(),
                    in.bytes("exponent", in.u8("exponent_size")).unsigned());
        }

        @Override
        public void write(FieldWriter out) {
            out.sized16(magnitude(modulus)).sized8(magnitude(exponent));
        }
    }

    record Dsa(BigInteger p, BigInteger q, BigInteger g, BigInteger y) implements WireKey {
        static Dsa read(Cursor in) {
            return new Dsa(
                    in.bytes("p", in.u16("p_size")).unsigned(),
                    in.bytes("q", in.u16("q_size")).unsigned(),
                    in.bytes("g", in.u16("g_size")).unsigned(),
                    in.bytes("y", in.u16("y_size")).unsigned());
        }

        @Override
        public void write(FieldWriter out) {
            Stream.of(p, q, g, y).forEach(number -> out.sized16(magnitude(number)));
        }

        /** The key is looked up for every signature, so this uses only the low bits of y, which are random. */
        @Override
        public int hashCode() {
            return y.intValue();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Dsa that
                    && y.equals(that.y)
                    && p.equals(that.p)
                    && q.equals(that.q)
                    && g.equals(that.g);
        }
    }

    /** An RSA key as a SubjectPublicKeyInfo in DER. */
    record X509(Bytes der) implements WireKey {
        private static final int SEQUENCE = 0x30;

        static X509 read(Cursor in) {
            return new X509(in.bytes("x509", in.u16("x509_size")));
        }

        @Override
        public void write(FieldWriter out) {
            out.sized16(der);
        }

        /** A sequence whose long-form length covers exactly the rest. */
        @Override
        public boolean isPlausible() {
            if (der.size() < 4 || der.u8(0) != SEQUENCE) {
                return false;
            }
            return switch (der.u8(1)) {
                case 0x81 -> der.u8(2) == der.size() - 3;
                case 0x82 -> der.u16(2) == der.size() - 4;
                default -> der.u8(1) == der.size() - 2;
            };
        }
    }
}
