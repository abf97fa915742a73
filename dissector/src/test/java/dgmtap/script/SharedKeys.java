package dgmtap.script;

import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Revision;
import dgmtap.random.SeededRandom;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The keys that all tests share, since generating them is slow. */
public final class SharedKeys {
    public static final ServerKey SERVER = ServerKey.generate(1024, new SeededRandom(100));
    public static final EncryptingKey SERVER_PUBLIC = serverPublic();

    private static final Map<List<Object>, SigningKey> PEERS = new ConcurrentHashMap<>();

    private SharedKeys() {}

    public static SigningKey peer(Revision revision, int number) {
        return PEERS.computeIfAbsent(
                List.of(revision.isLegacy(), number), any -> SigningKey.generate(revision, new SeededRandom(number)));
    }

    private static EncryptingKey serverPublic() {
        try {
            return new EncryptingKey(SERVER.publicKey(Revision.LATEST));
        } catch (UnusableKeyException e) {
            throw new AssertionError(e);
        }
    }
}
