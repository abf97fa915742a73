package dgmtap.dgmt.crypto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.random.SeededRandom;
import dgmtap.script.ScriptedSession;
import dgmtap.script.SharedKeys;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.Signature;
import java.security.interfaces.DSAPublicKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The JDK is the second opinion: it shares no code with Bouncy Castle. */
class CryptoTest {
    private static final Bytes DATA = Bytes.utf8("round data");
    private static final KeyPair RSA = pair("RSA");
    private static final KeyPair DSA = pair("DSA");

    @Test
    void verifiesTheJdksDsa() throws Exception {
        Bytes signature = sign(Signature.getInstance("SHA1withDSAinP1363Format"), DSA);

        assertThat(dsaKey().verify(DATA, signature).isValid()).isTrue();
        assertThat(dsaKey().verify(DATA.from(1), signature).isValid()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 20, 106})
    void verifiesPssWithASaltOfAnyLength(int saltSize) throws Exception {
        Signature signer = Signature.getInstance("RSASSA-PSS");
        signer.setParameter(new PSSParameterSpec("SHA-1", "MGF1", MGF1ParameterSpec.SHA1, saltSize, 1));
        Bytes signature = sign(signer, RSA);

        assertThat(rsaKey().verify(DATA, signature).isValid()).isTrue();
        assertThat(rsaKey().verify(DATA.from(1), signature).isValid()).isFalse();
    }

    @Test
    void theJdkVerifiesOurPss() throws Exception {
        SigningKey key = SharedKeys.peer(Revision.V1_1_0_1, 0);
        Signature verifier = Signature.getInstance("RSASSA-PSS");
        verifier.setParameter(new PSSParameterSpec("SHA-1", "MGF1", MGF1ParameterSpec.SHA1, 20, 1));
        byte[] der = ((WireKey.X509) key.publicKey()).der().toArray();
        verifier.initVerify(KeyFactory.getInstance("RSA").generatePublic(new X509EncodedKeySpec(der)));
        verifier.update(DATA.toArray());

        assertThat(verifier.verify(key.sign(DATA, new SeededRandom(1)).toArray()))
                .isTrue();
    }

    @Test
    void namesTheWrongHashOrPadding() throws Exception {
        assertThat(dsaKey().findSlip(DATA, sign(Signature.getInstance("SHA256withDSAinP1363Format"), DSA)))
                .hasValue("with SHA-256; hash with SHA-1");
        assertThat(rsaKey().findSlip(DATA, sign(Signature.getInstance("SHA1withRSA"), RSA)))
                .hasValue("as PKCS#1 v1.5; sign with PSS");
        assertThat(serverKey().findSlip(encrypt("PKCS1Padding"))).hasValue("as PKCS#1 v1.5; use OAEP");
        assertThat(serverKey().findSlip(encrypt("OAEPWithSHA-256AndMGF1Padding")))
                .hasValue("as OAEP with SHA-256 and MGF1-SHA-1; use SHA-1 for both");
    }

    @Property(seed = "2", tries = 300)
    void noSignatureOfRandomBytesVerifiesOrThrows(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        byte[] junk = new byte[random.nextInt(140)];
        random.nextBytes(junk);
        for (VerifyingKey key : List.of(dsaKey(), rsaKey())) {
            assertThat(key.verify(DATA, Bytes.wrap(junk)).isValid()).isFalse();
            assertThat(key.findSlip(DATA, Bytes.wrap(junk))).isEmpty();
        }
    }

    static Stream<Bytes> keyFiles() throws IOException {
        byte[] pkcs8 = RSA.getPrivate().getEncoded();
        byte[] pkcs1 = PrivateKeyInfo.getInstance(pkcs8)
                .parsePrivateKey()
                .toASN1Primitive()
                .getEncoded();
        String pem = pem("PRIVATE KEY", pkcs8);
        return Stream.of(
                Bytes.wrap(pkcs8),
                Bytes.wrap(pkcs1),
                Bytes.utf8(pem("RSA PRIVATE KEY", pkcs1)),
                Bytes.utf8("\uFEFFa comment\r\n" + pem("CERTIFICATE", new byte[3]) + pem),
                Bytes.wrap(pem.getBytes(StandardCharsets.UTF_16)),
                Bytes.wrap(pem.getBytes(StandardCharsets.UTF_16LE)));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("keyFiles")
    void decryptsTheJdksOaepWithAKeyFileInAnyForm(Bytes file) throws Exception {
        assertThat(ServerKey.parse(file).decrypt(encrypt("OAEPWithSHA-1AndMGF1Padding")))
                .hasValue(DATA);
    }

    @Test
    void saysWhyAFileIsNoKey() {
        assertThatThrownBy(() -> ServerKey.parse(
                        Bytes.utf8(pem("PUBLIC KEY", RSA.getPublic().getEncoded()))))
                .hasMessageContaining("holds a public key");
        assertThatThrownBy(() -> ServerKey.parse(Bytes.utf8(pem("ENCRYPTED PRIVATE KEY", new byte[3]))))
                .hasMessageContaining("passphrase");
        assertThatThrownBy(() -> ServerKey.parse(Bytes.wrap(DSA.getPrivate().getEncoded())))
                .hasMessageContaining("not an RSA private key");
        assertThatThrownBy(() -> ServerKey.parse(Bytes.EMPTY)).hasMessageContaining("not an RSA private key");
    }

    @ParameterizedTest
    @EnumSource
    void theServersKeyRevealsThePasswordOfEveryRevision(Revision revision) {
        ScriptedSession session = new ScriptedSession(revision);
        session.useServerKey();
        session.alice().logIn().create(4, "Lobby#99");

        assertThat(session.run().messages())
                .flatMap(message -> Field.find(message.content().fields(), "decrypted.password").stream()
                        .map(Field::value)
                        .toList())
                .containsExactly(new Value.Text(ScriptedSession.PASSWORD), new Value.Text("Lobby#99"));
    }

    @Test
    void aDamagedKeyIsRefusedRatherThanHeldAgainstClients() {
        Bytes der = Bytes.wrap(RSA.getPrivate().getEncoded());
        for (int fromEnd : List.of(5, 100, 170, 240, 300)) {
            assertThatThrownBy(() -> ServerKey.parse(der.withBitFlipped(der.size() - fromEnd)))
                    .hasMessageContaining("it is damaged");
        }
    }

    @Test
    void anExponentThatWouldTakeSecondsIsTooLarge() {
        WireKey key = new WireKey.Rsa(BigInteger.ONE.setBit(8191), BigInteger.ONE.setBit(8000));
        assertThatThrownBy(() -> VerifyingKey.of(key)).hasMessage("the exponent has 8,001 bits, and the limit is 512");
    }

    private static String pem(String label, byte[] der) {
        return "-----BEGIN " + label + "-----\r\n" + Base64.getMimeEncoder().encodeToString(der) + "\r\n-----END "
                + label + "-----\r\n";
    }

    private static ServerKey serverKey() throws UnusableKeyException {
        return ServerKey.parse(Bytes.wrap(RSA.getPrivate().getEncoded()));
    }

    private static VerifyingKey rsaKey() throws UnusableKeyException {
        return VerifyingKey.of(new WireKey.X509(Bytes.wrap(RSA.getPublic().getEncoded())));
    }

    private static VerifyingKey dsaKey() throws UnusableKeyException {
        DSAPublicKey key = (DSAPublicKey) DSA.getPublic();
        return VerifyingKey.of(new WireKey.Dsa(
                key.getParams().getP(), key.getParams().getQ(), key.getParams().getG(), key.getY()));
    }

    private static Bytes encrypt(String padding) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("RSA/ECB/" + padding);
        cipher.init(Cipher.ENCRYPT_MODE, RSA.getPublic(), new SeededRandom(1));
        return Bytes.wrap(cipher.doFinal(DATA.toArray()));
    }

    private static Bytes sign(Signature signer, KeyPair pair) throws GeneralSecurityException {
        signer.initSign(pair.getPrivate(), new SeededRandom(1));
        signer.update(DATA.toArray());
        return Bytes.wrap(signer.sign());
    }

    private static KeyPair pair(String algorithm) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
            generator.initialize(1024, new SeededRandom(1));
            return generator.generateKeyPair();
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }
}
