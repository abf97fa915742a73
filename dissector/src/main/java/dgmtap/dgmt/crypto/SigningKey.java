package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.WireKey;
import java.math.BigInteger;
import java.security.SecureRandom;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.CryptoException;
import org.bouncycastle.crypto.Signer;
import org.bouncycastle.crypto.digests.SHA1Digest;
import org.bouncycastle.crypto.engines.RSAEngine;
import org.bouncycastle.crypto.generators.DSAKeyPairGenerator;
import org.bouncycastle.crypto.generators.DSAParametersGenerator;
import org.bouncycastle.crypto.params.DSAKeyGenerationParameters;
import org.bouncycastle.crypto.params.DSAParameters;
import org.bouncycastle.crypto.params.DSAPublicKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.params.RSAPrivateCrtKeyParameters;
import org.bouncycastle.crypto.signers.DSADigestSigner;
import org.bouncycastle.crypto.signers.DSASigner;
import org.bouncycastle.crypto.signers.PSSSigner;
import org.bouncycastle.crypto.signers.PlainDSAEncoding;

/** A peer's private key: 1024-bit DSA for 1.2, and 1024-bit RSA for 1.1, the sizes that the protocol's programs use. */
public final class SigningKey {
    private static final int BITS = 1024;
    private static final int PRIME_CERTAINTY = 80;

    private final Revision revision;
    private final CipherParameters key;
    private final WireKey publicKey;

    private SigningKey(Revision revision, CipherParameters key, WireKey publicKey) {
        this.revision = revision;
        this.key = key;
        this.publicKey = publicKey;
    }

    /** A DSA key gets its own p, q and g. */
    public static SigningKey generate(Revision revision, SecureRandom random) {
        if (revision.isLegacy()) {
            RSAPrivateCrtKeyParameters rsa = RsaKeys.generate(BITS, random);
            return new SigningKey(revision, rsa, RsaKeys.toWire(rsa, revision));
        }
        DSAParametersGenerator groups = new DSAParametersGenerator();
        groups.init(BITS, PRIME_CERTAINTY, random);
        DSAParameters group = groups.generateParameters();
        DSAKeyPairGenerator pairs = new DSAKeyPairGenerator();
        pairs.init(new DSAKeyGenerationParameters(random, group));
        AsymmetricCipherKeyPair pair = pairs.generateKeyPair();
        BigInteger y = ((DSAPublicKeyParameters) pair.getPublic()).getY();
        return new SigningKey(
                revision, pair.getPrivate(), new WireKey.Dsa(group.getP(), group.getQ(), group.getG(), y));
    }

    public WireKey publicKey() {
        return publicKey;
    }

    /** Returns the message with its signature replaced by a valid one. */
    public PeerMessage.Signed sign(PeerMessage.Signed message, SecureRandom random) {
        Bytes frame = Codec.encode(message, Channel.PEER, revision);
        return message.withSignature(
                sign(Codec.decode(frame, Channel.PEER, revision).signedBytes(), random));
    }

    public Bytes sign(Bytes data, SecureRandom random) {
        Signer signer = revision.isLegacy()
                ? new PSSSigner(new RSAEngine(), new SHA1Digest(), PssVerifyingKey.USUAL_SALT_BYTES)
                : new DSADigestSigner(new DSASigner(), new SHA1Digest(), PlainDSAEncoding.INSTANCE);
        signer.init(true, new ParametersWithRandom(key, random));
        signer.update(data.toArray(), 0, data.size());
        try {
            return Bytes.wrap(signer.generateSignature());
        } catch (CryptoException e) {
            throw new IllegalStateException("a generated key cannot sign", e);
        }
    }
}
