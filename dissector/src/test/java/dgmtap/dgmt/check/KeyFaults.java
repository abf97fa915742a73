package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.fault;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.random.SeededRandom;
import dgmtap.script.ScriptedSession;
import dgmtap.script.SharedKeys;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.RSAPublicKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import javax.crypto.Cipher;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PSource;

/** Slips in public keys and in encrypted passwords. */
final class KeyFaults {
    private static final String CLIENT = "192.0.2.10:40000";
    private static final WireKey.Rsa RSA = (WireKey.Rsa) SharedKeys.SERVER.publicKey(Revision.LATEST);
    private static final WireKey.Dsa DSA =
            (WireKey.Dsa) SharedKeys.peer(Revision.LATEST, 0).publicKey();
    private static final Bytes PASSWORD = Bytes.utf8(ScriptedSession.PASSWORD);

    static final List<Fault> ALL = List.of(
            serverKey("invalid-key", "its modulus is empty", new WireKey.Rsa(BigInteger.ZERO, BigInteger.ZERO)),
            serverKey("invalid-key", "the exponent comes before", new WireKey.Rsa(RSA.exponent(), RSA.modulus())),
            serverKey("invalid-key", "the exponent is 1", new WireKey.Rsa(RSA.modulus(), BigInteger.ONE)),
            serverKey("invalid-key", "little-endian", new WireKey.Rsa(reversed(RSA.modulus()), RSA.exponent())),
            serverKey(
                    "invalid-key", "decimal text", new WireKey.Rsa(text(RSA.modulus(), 10), text(RSA.exponent(), 10))),
            serverKey(
                    "invalid-key",
                    "not a product of two large primes",
                    new WireKey.Rsa(RSA.modulus().multiply(BigInteger.valueOf(8191 * 3)), RSA.exponent())),
            serverKey("revision-mismatch", "X.509", SharedKeys.SERVER.publicKey(Revision.V1_1_0_1)),
            clientKey("invalid-key", "with p second and q third", new WireKey.Dsa(DSA.g(), DSA.p(), DSA.q(), DSA.y())),
            clientKey("invalid-key", "with p third and q last", new WireKey.Dsa(DSA.y(), DSA.g(), DSA.p(), DSA.q())),
            clientKey(
                    "invalid-key",
                    "as the private x is",
                    new WireKey.Dsa(DSA.p(), DSA.q(), DSA.g(), DSA.q().shiftRight(1))),
            clientKey("invalid-key", "decimal text", dsaAsText(10)),
            clientKey("invalid-key", "hexadecimal text", dsaAsText(16)),
            clientKey("malformed", "its key is an RSA modulus and exponent", RSA),
            clientKey("malformed", "its key is X.509", SharedKeys.SERVER.publicKey(Revision.V1_1_0_1)),
            password(
                    "ciphertext-encoding",
                    "begins with a sign byte",
                    s -> Bytes.fromHex("00").concat(s.encrypt(PASSWORD))),
            password(
                    "ciphertext-encoding",
                    "lost a leading zero",
                    s -> s.encrypt(PASSWORD).from(1)),
            password("undecryptable", "it is readable text", s -> PASSWORD),
            password(
                    "undecryptable",
                    "is readable text",
                    s -> PASSWORD.concat(Bytes.wrap(new byte[128 - PASSWORD.size()]))),
            password(
                    "undecryptable",
                    "it is hexadecimal text",
                    s -> Bytes.utf8(s.encrypt(PASSWORD).hex())),
            password(
                    "undecryptable",
                    "it is base64 text",
                    s -> Bytes.wrap(
                            Base64.getMimeEncoder().encode(s.encrypt(PASSWORD).toArray()))),
            password(
                    "undecryptable",
                    "begins with a size of its own",
                    s -> Bytes.fromHex("0080").concat(s.encrypt(PASSWORD))),
            password("undecryptable", "not below the server's modulus", s -> Bytes.fromHex("ff".repeat(128))),
            decrypted("undecryptable", "as PKCS#1 v1.5", s -> encrypt("PKCS1Padding", null)),
            decrypted("undecryptable", "as bare RSA", s -> encrypt("NoPadding", null)),
            decrypted("undecryptable", "as OAEP with SHA-384; use SHA-1", s -> oaep("SHA-384", "SHA-384")),
            decrypted("undecryptable", "as OAEP with SHA-256 and MGF1-SHA-1", s -> oaep("SHA-256", "SHA-1")),
            decrypted("undecryptable", "as OAEP with MGF1-SHA-256", s -> oaep("SHA-1", "SHA-256")),
            decrypted(
                    "text-encoding",
                    "a password with a NUL",
                    s -> s.encrypt(Bytes.utf8(ScriptedSession.PASSWORD + "\0"))),
            decrypted(
                    "text-encoding",
                    "after its size",
                    s -> s.encrypt(Bytes.fromHex("0b").concat(PASSWORD))));

    private KeyFaults() {}

    private static Fault serverKey(String code, String wording, WireKey key) {
        return fault(code, "server", wording, (s, wrong) -> {
            s.useServerKey();
            HelloFromServer hello = new HelloFromServer(Answers.Hello.SUCCESS, wrong ? key : RSA, "hi");
            s.alice().connect().exchange(new HelloFromClient(s.revision.version()), hello);
        });
    }

    private static Fault clientKey(String code, String wording, WireKey key) {
        return fault(
                code,
                "Alice",
                wording,
                (s, wrong) -> s.alice()
                        .logIn()
                        .sendToServer(new JoinLobby(
                                ScriptedSession.LOBBY_ID, "", s.alice().endpoint.address(), 4000, wrong ? key : DSA)));
    }

    private static Fault password(String code, String wording, Function<ScriptedSession, Bytes> field) {
        return fault(
                code,
                CLIENT,
                wording,
                (s, wrong) -> s.alice()
                        .greet()
                        .sendToServer(new Login("alice", wrong ? field.apply(s) : s.encrypt(PASSWORD))));
    }

    /** A slip that shows only with the server's private key. */
    private static Fault decrypted(String code, String wording, Function<ScriptedSession, Bytes> field) {
        return fault(code, CLIENT, wording, (s, wrong) -> {
            s.useServerKey();
            password(code, wording, field).script().play(s, wrong);
        });
    }

    private static Bytes oaep(String hash, String maskHash) {
        return encrypt(
                "OAEPPadding",
                new OAEPParameterSpec(hash, "MGF1", new MGF1ParameterSpec(maskHash), PSource.PSpecified.DEFAULT));
    }

    /** Encrypts with the JDK, which is independent of the library that decrypts. */
    private static Bytes encrypt(String padding, AlgorithmParameterSpec parameters) {
        try {
            Cipher cipher = Cipher.getInstance("RSA/ECB/" + padding);
            RSAPublicKeySpec key = new RSAPublicKeySpec(RSA.modulus(), RSA.exponent());
            cipher.init(
                    Cipher.ENCRYPT_MODE,
                    KeyFactory.getInstance("RSA").generatePublic(key),
                    parameters,
                    new SeededRandom(1));
            return Bytes.wrap(cipher.doFinal(PASSWORD.toArray()));
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    private static WireKey dsaAsText(int radix) {
        return new WireKey.Dsa(text(DSA.p(), radix), text(DSA.q(), radix), text(DSA.g(), radix), text(DSA.y(), radix));
    }

    private static BigInteger text(BigInteger number, int radix) {
        return Bytes.utf8(number.toString(radix)).unsigned();
    }

    private static BigInteger reversed(BigInteger modulus) {
        return Bytes.wrap(modulus.toByteArray()).from(1).reversed().unsigned();
    }
}
